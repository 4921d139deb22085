import { ByteQueue } from "./byte-queue.js";
import { byteCount, type Emit, type FormatReader } from "./items.js";

/** Bytes that a parser waits for. */
export interface Need {
  readonly length: number;
  /** What they belong to, such as "packet 7". */
  readonly part: string;
  /** The input may end before them. */
  readonly optional?: boolean;
  /** They are not wanted, and so not held. */
  readonly skip?: boolean;
}

/** A file format written as straight-line code: it yields what it needs next, and is resumed with those bytes. */
export type Parser<Result = void> = Generator<Need, Result, Uint8Array>;

/** Damage after which the next record cannot be found. */
export class BrokenFile extends Error {}

/** Feeds a parser from chunks. */
export class RecordReader implements FormatReader {
  private readonly queue = new ByteQueue();
  private need: Need | undefined;
  private skipped = 0;
  /** Of the bytes now awaited. */
  private offset = 0;

  constructor(
    private readonly parser: Parser,
    private readonly emit: Emit,
  ) {
    this.need = parser.next().value ?? undefined;
  }

  push(chunk: Uint8Array): void {
    if (this.need) this.queue.push(chunk);
    while (this.need) {
      const missing = this.need.length - this.skipped;
      if (missing <= this.queue.length) {
        this.resume(this.need, this.queue.take(missing));
        continue;
      }
      if (this.need.skip) this.skipped += this.queue.take(this.queue.length).length;
      return;
    }
  }

  end(): void {
    // Runs the parser's `finally`, which hands over what it still holds.
    this.parser.return();
    const present = this.skipped + this.queue.length;
    if (this.need && (present > 0 || !this.need.optional)) {
      const reason = `the file ends inside ${this.need.part}, at least ${byteCount(this.need.length - present)} early`;
      this.emit({ kind: "error", origin: { offset: this.offset + present }, reason });
    }
  }

  private resume(met: Need, bytes: Uint8Array): void {
    try {
      this.need = this.parser.next(bytes).value ?? undefined;
    } catch (error) {
      if (!(error instanceof BrokenFile)) throw error;
      this.need = undefined;
      this.emit({ kind: "error", origin: { offset: this.offset }, reason: `${error.message}; the rest is not read` });
    }
    this.offset += met.length;
    this.skipped = 0;
  }
}
