import type { Emit, Origin } from "./items.js";
import type { Segment } from "./packet.js";
import { SessionWatcher, type Side } from "./session.js";
import { TcpStream } from "./tcp-stream.js";

const MAX_CONNECTIONS = 20_000;
const MAX_TOTAL_BYTES = 128 << 20;
/** A stream with no SYN starts at the lowest sequence number in its first run of packets, or this many of them. */
const MAX_OPENING_RUN = 16;

type Connection = readonly [TcpStream, TcpStream];

/** Sorts the segments of a capture into connections. When memory runs short, the longest idle are ended. */
export class Connections {
  /** The longest idle first. */
  private readonly open = new Map<string, Connection>();
  private totalBytes = 0;
  private latest: TcpStream | undefined;
  private runLength = 0;

  constructor(private readonly emit: Emit) {}

  accept(segment: Segment, place: Origin): void {
    if (segment.sentLength === 0 && !segment.syn && !segment.fin && !segment.reset) return;
    const { from, to } = segment;
    const side = from < to ? 0 : 1;
    const key = side === 0 ? `${from} ${to}` : `${to} ${from}`;
    if (segment.reset) return this.reset(key, side, { ...place, from, to });
    const stream = this.connection(key, side, segment)[side];
    if (stream !== this.latest || ++this.runLength === MAX_OPENING_RUN) this.settle();
    this.latest = stream;
    this.measured(stream, () => stream.accept(segment, { ...place, from, to }));
    while (this.open.size > MAX_CONNECTIONS || this.totalBytes > MAX_TOTAL_BYTES) {
      this.close(this.open.keys().next().value!);
    }
  }

  /** Hands over the messages that wait only for their stream's start to be certain. */
  settle(): void {
    const stream = this.latest;
    if (stream) this.measured(stream, () => stream.settleStart());
    this.runLength = 0;
  }

  end(): void {
    for (const key of this.open.keys()) this.close(key);
  }

  /** The payload of a reset is no part of the stream. */
  private reset(key: string, side: Side, origin: Origin): void {
    this.settle();
    this.open.get(key)?.[side].disconnect(origin, "the TCP connection was reset");
  }

  private connection(key: string, side: Side, segment: Segment): Connection {
    if (segment.syn) this.settle();
    if (this.open.get(key)?.[side].isReplacedBy(segment)) this.close(key);
    const connection = this.open.get(key) ?? this.create(segment);
    this.open.delete(key);
    this.open.set(key, connection);
    return connection;
  }

  private create({ usesBgpPort }: Segment): Connection {
    const session = new SessionWatcher();
    const stream = (side: Side): TcpStream =>
      new TcpStream(this.emit, (message) => session.factsFor(message, side), usesBgpPort);
    return [stream(0), stream(1)];
  }

  private close(key: string): void {
    for (const stream of this.open.get(key)!) this.measured(stream, () => stream.end());
    this.open.delete(key);
  }

  private measured(stream: TcpStream, change: () => void): void {
    const before = stream.size;
    change();
    this.totalBytes += stream.size - before;
  }
}
