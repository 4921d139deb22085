import { ByteQueue } from "./byte-queue.js";
import { byteCount, type Emit, type Origin } from "./items.js";

interface Skipped {
  readonly origin: Origin;
  /** Left out where the stream was joined in the middle of a message, which is no error. */
  readonly cause?: string;
  count: number;
}

/** Cuts one byte stream into messages. Unlike a session's framer, it finds the next message after damage. */
export abstract class StreamScanner {
  protected readonly queue = new ByteQueue();
  /** Where the queue's first byte came from. */
  protected origin: Origin = {};
  private skipped: Skipped | undefined;
  private mayBeInsideMessage = false;

  constructor(protected readonly emit: Emit) {}

  /** The length of the message that starts `bytes`: 0 if none does, and undefined if that takes more bytes to tell. */
  protected abstract lengthAt(bytes: Uint8Array, state: ScanState): number | undefined;
  /** How far the next certain start of a message is, or else how many bytes cannot be one. At least 1. */
  protected abstract distanceToMessage(bytes: Uint8Array): number;
  protected abstract whyNoMessage(bytes: Uint8Array): string;
  /** What to say of the last bytes of a stream, if they are the start of a message. */
  protected abstract describeCutShort(bytes: Uint8Array): string | undefined;
  protected abstract read(message: Uint8Array): void;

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
    for (;;) {
      const bytes = this.queue.peek();
      const length = this.lengthAt(bytes, this.skipped ? "lost" : this.mayBeInsideMessage ? "joining" : "in-step");
      if (length === undefined) return;
      if (length === 0) {
        this.skip(this.distanceToMessage(bytes), origin);
        continue;
      }
      this.reportSkipped();
      if (length > bytes.length) return;
      this.read(bytes.subarray(0, length));
      this.drop(length, origin);
    }
  }

  /** Reports what is left over, and starts afresh. */
  flush(): void {
    const bytes = this.queue.peek();
    const reason = bytes.length === 0 || this.skipped ? undefined : this.describeCutShort(bytes);
    if (bytes.length > 0 && reason === undefined) this.skip(bytes.length, this.origin);
    this.reportSkipped();
    if (reason === undefined) return;
    this.emit({ kind: "error", origin: this.origin, reason });
    this.drop(bytes.length, this.origin);
  }

  private skip(count: number, latest: Origin): void {
    const cause = this.skipped || this.mayBeInsideMessage ? undefined : this.whyNoMessage(this.queue.peek());
    this.skipped ??= { origin: this.origin, cause, count: 0 };
    this.skipped.count += count;
    this.drop(count, latest);
  }

  private drop(count: number, latest: Origin): void {
    const { offset } = this.origin;
    this.queue.take(count);
    this.origin = offset === undefined ? latest : { ...this.origin, offset: offset + count };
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

/** Whether the next byte must start a message, may be inside one, or follows bytes that were skipped. */
export type ScanState = "in-step" | "joining" | "lost";
