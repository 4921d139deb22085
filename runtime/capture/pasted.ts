import { EXTENDED_MAX_SIZE } from "../bgp/options.js";
import { startsWithBmp } from "./bmp/header.js";
import { BmpScanner } from "./bmp/scanner.js";
import { ByteQueue } from "./byte-queue.js";
import { Connections } from "./connections.js";
import type { Emit, Origin } from "./items.js";
import { guessSegment } from "./packet.js";
import { isHeader, MessageScanner } from "./scanner.js";
import { undirectedFacts } from "./session.js";

/** The largest IP packet, with room for a link header. */
const MAX_PASTED_FRAME = EXTENDED_MAX_SIZE + 64;

/** Takes the bytes of pasted text, which are BGP messages, BMP messages or whole packets. */
export class PastedBytes {
  private readonly scanner: MessageScanner;
  private readonly connections: Connections;
  /** Bytes that did not start like a message, and may turn out to be a packet. */
  private readonly frame = new ByteQueue();
  private frameOrigin: Origin = {};
  private isFresh = true;
  /** Set when the text starts with a BMP message. All of it is then one BMP stream. */
  private bmp: BmpScanner | undefined;
  private isAtStart = true;

  constructor(private readonly emit: Emit) {
    this.scanner = new MessageScanner(emit, undirectedFacts());
    this.connections = new Connections(emit);
  }

  get isInsideMessage(): boolean {
    return (this.bmp ?? this.scanner).pending > 0 || this.frame.length > 0;
  }

  /** A line of plain hex may start a message, be a packet, or go on with either. */
  pushLine(bytes: Uint8Array, origin: Origin): void {
    if (this.bmp) return this.bmp.push(bytes, origin);
    const segment = this.scanner.pending === 0 && bytes[0] !== 0xff ? guessSegment(bytes) : undefined;
    const isPacket = segment !== undefined && segment.payload.length === segment.sentLength;
    if (isPacket || isHeader(bytes) || !this.isInsideMessage) this.cut();
    this.push(bytes, origin);
    if (isPacket) this.cut();
  }

  push(bytes: Uint8Array, origin: Origin): void {
    if (bytes.length === 0) return;
    if (this.isAtStart && startsWithBmp(bytes)) this.bmp = new BmpScanner(this.emit);
    this.isAtStart = false;
    if (this.bmp) return this.bmp.push(bytes, origin);
    const startsFrame = this.isFresh && bytes[0] !== 0xff;
    this.isFresh = false;
    if (startsFrame) this.frameOrigin = origin;
    if (!startsFrame && this.frame.length === 0) {
      this.connections.settle();
      return this.scanner.push(bytes, origin);
    }
    this.frame.push(bytes);
    if (this.frame.length > MAX_PASTED_FRAME) this.scanner.push(this.frame.take(this.frame.length), this.frameOrigin);
  }

  /** What follows does not go on with what came before. */
  cut(): void {
    if (this.frame.length > 0) this.readFrame(this.frame.take(this.frame.length));
    this.scanner.flush();
    this.isFresh = true;
  }

  end(): void {
    this.cut();
    this.connections.end();
    this.bmp?.flush();
  }

  private readFrame(frame: Uint8Array): void {
    const segment = guessSegment(frame);
    if (segment) this.connections.accept(segment, this.frameOrigin);
    else this.scanner.push(frame, this.frameOrigin);
  }
}
