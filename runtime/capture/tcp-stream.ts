import { BMP_VERSION, COMMON_HEADER_SIZE, findRouteMonitoring, startsWithBmp } from "./bmp/header.js";
import { BmpScanner } from "./bmp/scanner.js";
import { byteCount, type CaptureItem, type Emit, type Origin, type SessionFacts } from "./items.js";
import type { Segment } from "./packet.js";
import { isHeader, MessageScanner } from "./scanner.js";
import type { StreamScanner } from "./stream-scanner.js";

/** Past this much data behind a hole, the hole will not be filled: few TCP windows are as large. */
const MAX_HELD_BYTES = 16 << 20;
/** What a held segment costs besides its payload. It also bounds their number. */
const SEGMENT_COST = 1024;
/** Enough to get past the OPEN and KEEPALIVEs, which two sessions have in common. */
const MAX_EARLY_SEGMENTS = 16;

interface Held {
  readonly sequence: number;
  readonly payload: Uint8Array;
  readonly origin: Origin;
  /** It stands for a FIN. */
  readonly closes?: boolean;
}

/** How far `to` is past `from`, in sequence numbers, which wrap. */
function distance(from: number, to: number): number {
  return (to - from) | 0;
}

/** One direction of a TCP connection, put back in order. */
export class TcpStream {
  private scanner: StreamScanner;
  /** In order of sequence number. */
  private readonly held: Held[] = [];
  private heldBytes = 0;
  /** The first payloads that start a message, by sequence number. */
  private readonly early = new Map<number, Uint8Array>();
  private earlyBytes = 0;
  /** The first byte that was read, and the one now awaited. */
  private first: number | undefined;
  private next = 0;
  private afterSyn: number | undefined;
  /** On another port than BGP's, damage is only of interest once a message has shown what the stream is. */
  private isBgp: boolean;
  /** It opened with neither BGP nor BMP. Such a stream may have messages inside, and would show as a row of errors. */
  private isOtherProtocol = false;

  constructor(
    private readonly emit: Emit,
    factsFor: (message: Uint8Array) => SessionFacts,
    usesBgpPort: boolean,
  ) {
    this.isBgp = usesBgpPort;
    this.scanner = new MessageScanner((item) => this.report(item), factsFor);
  }

  /** The memory in use, in bytes. */
  get size(): number {
    return this.heldBytes + this.earlyBytes + this.scanner.pending;
  }

  /** Whether the segment opens a new connection between the same ports. */
  isReplacedBy({ syn, sequence }: Segment): boolean {
    return syn && this.first !== undefined && distance(sequence, this.first) !== 1;
  }

  accept({ syn, fin, sequence, payload, sentLength }: Segment, origin: Origin): void {
    const start = syn ? sequence + 1 : sequence;
    if (syn && this.first === undefined) this.first = this.next = this.afterSyn = start >>> 0;
    if (!this.isBgp && !this.isBmp) this.recognise(payload, start >>> 0 === this.afterSyn);
    if (this.isOtherProtocol) return;
    if (isHeader(payload)) this.watchForRestart(start, payload);
    if (payload.length > 0) this.hold({ sequence: start, payload: payload.slice(), origin });
    // An empty piece marks how far the sender got, so that a loss at the very end shows too.
    if (fin || payload.length < sentLength)
      this.hold({ sequence: start + sentLength, payload: new Uint8Array(), origin, closes: fin });
    this.deliver();
    while (this.heldBytes > MAX_HELD_BYTES) this.jumpToHeld();
  }

  /** A reset, or a FIN once all before it has been read. */
  disconnect(origin: Origin, reason: string): void {
    if (!this.isBmp) this.report({ kind: "disconnection", origin, cause: "closed", reason });
  }

  /** Without a SYN, segments wait in case an earlier one follows. This ends the wait. */
  settleStart(): void {
    if (this.first === undefined && this.held.length > 0) this.jumpToHeld();
  }

  end(): void {
    while (this.held.length > 0) this.jumpToHeld();
    this.scanner.flush();
  }

  private get isBmp(): boolean {
    return this.scanner instanceof BmpScanner;
  }

  private recognise(payload: Uint8Array, isFirst: boolean): void {
    // BMP has no port of its own. A first segment may be too short for a whole header.
    const isShortStart = isFirst && payload[0] === BMP_VERSION && payload.length < COMMON_HEADER_SIZE;
    const hasRoutes = !isFirst && findRouteMonitoring(payload) >= 0;
    if (isShortStart || hasRoutes || startsWithBmp(payload)) {
      this.isBgp = hasRoutes;
      this.scanner = new BmpScanner((item) => this.report(item));
      if (!isFirst) this.scanner.joinMidStream();
    } else if (isFirst && (payload[0] ?? 0xff) !== 0xff) this.isOtherProtocol = true;
  }

  /**
   * Another message under a number that was used is no retransmission. Captures that were made up, or appended to each
   * other, have such segments.
   */
  private watchForRestart(sequence: number, payload: Uint8Array): void {
    if (this.early.get(sequence)?.some((byte, index) => byte !== (payload[index] ?? byte))) {
      this.end();
      this.first = this.next = sequence;
      this.early.clear();
      this.earlyBytes = 0;
    }
    if (this.early.size === MAX_EARLY_SEGMENTS || this.early.has(sequence)) return;
    this.early.set(sequence, payload.slice());
    this.earlyBytes += payload.length;
  }

  private hold(piece: Held): void {
    const before = this.held.findLastIndex((other) => distance(other.sequence, piece.sequence) >= 0);
    this.held.splice(before + 1, 0, piece);
    this.heldBytes += piece.payload.length + SEGMENT_COST;
  }

  private deliver(): void {
    while (this.first !== undefined && this.held[0] && distance(this.held[0].sequence, this.next) >= 0) {
      const { sequence, payload, origin, closes } = this.held.shift()!;
      this.heldBytes -= payload.length + SEGMENT_COST;
      this.noteEarlyBytes(Math.min(distance(sequence, this.first), payload.length), origin);
      const fresh = payload.subarray(distance(sequence, this.next));
      if (closes) this.disconnect(origin, "the TCP connection was closed");
      if (fresh.length === 0) continue;
      this.next = (this.next + fresh.length) >>> 0;
      this.scanner.push(fresh, origin);
    }
  }

  private noteEarlyBytes(count: number, origin: Origin): void {
    // One byte is a keep-alive probe, and after a gigabyte the numbers no longer compare.
    if (count <= 1 || (this.next - this.first!) >>> 0 > 1 << 30) return;
    this.report({ kind: "note", origin, reason: `skipped ${byteCount(count)} sent before the capture began` });
  }

  private jumpToHeld(): void {
    const { sequence, origin } = this.held[0]!;
    if (this.first !== undefined) {
      this.scanner.flush();
      const reason = `the capture lacks ${byteCount(distance(this.next, sequence))} of the TCP stream`;
      this.report({ kind: "error", origin, reason });
    }
    this.first ??= sequence;
    this.next = sequence;
    this.scanner.joinMidStream();
    this.deliver();
  }

  private report(item: CaptureItem): void {
    this.isBgp ||= item.kind === "message";
    if (this.isBgp) this.emit(item);
  }
}
