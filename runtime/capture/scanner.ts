import { HEADER_SIZE, MARKER_SIZE, MessageType } from "../bgp/header.js";
import { u16At } from "../bgp/octets/reader.js";
import { ByteQueue } from "./byte-queue.js";
import { byteCount, type Emit, type Origin, type SessionFacts } from "./items.js";

function hasMarker(bytes: Uint8Array, at: number): boolean {
  const end = Math.min(at + MARKER_SIZE, bytes.length);
  for (let index = at; index < end; index++) if (bytes[index] !== 0xff) return false;
  return true;
}

function declaredLength(bytes: Uint8Array, at: number): number {
  return u16At(bytes, at + MARKER_SIZE);
}

/** Whether a message very likely starts here. A longer run of `ff` is data that ends in a marker, or just data. */
export function isHeader(bytes: Uint8Array, at = 0): boolean {
  if (at + HEADER_SIZE > bytes.length || !hasMarker(bytes, at) || bytes[at + MARKER_SIZE] === 0xff) return false;
  const type = bytes[at + HEADER_SIZE - 1]!;
  return declaredLength(bytes, at) >= HEADER_SIZE && type >= MessageType.OPEN && type <= MessageType.ROUTE_REFRESH;
}

interface Skipped {
  readonly origin: Origin;
  /** Left out where the stream was joined in the middle of a message, which is no error. */
  readonly cause?: string;
  count: number;
}

/** Cuts a byte stream into messages. Unlike a session's framer, it finds the next message after damage. */
export class MessageScanner {
  private readonly queue = new ByteQueue();
  /** Where the queue's first byte came from. */
  private origin: Origin = {};
  private skipped: Skipped | undefined;
  private mayBeInsideMessage = false;

  /** `factsFor` is asked about each message in turn. */
  constructor(
    private readonly emit: Emit,
    private readonly factsFor: (message: Uint8Array) => SessionFacts,
  ) {}

  /** The bytes held of a message that is not yet whole. */
  get pending(): number {
    return this.queue.length;
  }

  /** The next bytes may be the rest of a message whose start was not seen. */
  joinMidStream(): void {
    this.mayBeInsideMessage = true;
  }

  push(chunk: Uint8Array, origin: Origin): void {
    if (this.queue.length === 0) this.origin = origin;
    this.queue.push(chunk);
    while (this.queue.length >= HEADER_SIZE) {
      const bytes = this.queue.peek();
      if (!this.isAtMessage(bytes)) {
        this.skip(distanceToHeader(bytes), origin);
        continue;
      }
      this.reportSkipped();
      const length = declaredLength(bytes, 0);
      if (length > bytes.length) return;
      const message = bytes.subarray(0, length);
      this.emit({ kind: "message", origin: this.origin, bytes: message, session: this.factsFor(message) });
      this.drop(length, origin);
    }
  }

  /** Reports what is left over, and starts afresh. */
  flush(): void {
    const bytes = this.queue.peek();
    if (bytes.length > 0 && (this.skipped || !hasMarker(bytes, 0))) this.skip(bytes.length, this.origin);
    this.reportSkipped();
    if (this.queue.length === 0) return;
    const whole = bytes.length < HEADER_SIZE ? "inside its header" : `of the ${declaredLength(bytes, 0)} it declares`;
    const reason = `the message is cut short after ${byteCount(bytes.length)} ${whole}`;
    this.emit({ kind: "error", origin: this.origin, reason });
    this.drop(bytes.length, this.origin);
  }

  private isAtMessage(bytes: Uint8Array): boolean {
    if (this.skipped || this.mayBeInsideMessage) return isHeader(bytes);
    return hasMarker(bytes, 0) && declaredLength(bytes, 0) >= HEADER_SIZE;
  }

  private skip(count: number, latest: Origin): void {
    const cause = this.skipped || this.mayBeInsideMessage ? undefined : whyNoMessage(this.queue.peek());
    this.skipped ??= { origin: this.origin, cause, count: 0 };
    this.skipped.count += count;
    this.drop(count, latest);
  }

  private drop(count: number, latest: Origin): void {
    const { offset } = this.origin;
    this.queue.take(count);
    this.origin = offset === undefined ? latest : { offset: offset + count };
  }

  private reportSkipped(): void {
    this.mayBeInsideMessage = false;
    if (!this.skipped) return;
    const { origin, cause, count } = this.skipped;
    this.skipped = undefined;
    const reason = `skipped ${byteCount(count)}: ${cause ?? "the rest of a message whose start was not captured"}`;
    this.emit({ kind: cause ? "error" : "note", origin, reason });
  }
}

/** How far the next header is, or else how many bytes cannot be the start of one. */
function distanceToHeader(bytes: Uint8Array): number {
  const last = bytes.length - HEADER_SIZE;
  for (let at = bytes.indexOf(0xff, 1); at > 0 && at <= last; at = bytes.indexOf(0xff, at + 1)) {
    if (isHeader(bytes, at)) return at;
  }
  return last + 1;
}

function whyNoMessage(bytes: Uint8Array): string {
  if (!hasMarker(bytes, 0)) return `a BGP message starts with a marker of ${MARKER_SIZE} ff bytes`;
  return `the message declares a length of ${declaredLength(bytes, 0)}, and its header alone has ${HEADER_SIZE}`;
}
