import { HEADER_SIZE, messageLength } from "./header.js";
import { STANDARD_MAX_SIZE } from "./options.js";

/** Cuts a byte stream into messages. It keeps the chunks it is given, so they must not be reused. */
export class Framer {
  /** Raise it once extended messages are agreed. */
  maxSize: number;
  private readonly chunks: Uint8Array[] = [];
  private held = 0;

  constructor(maxSize: number = STANDARD_MAX_SIZE) {
    this.maxSize = maxSize;
  }

  /** The octets that were pushed and not yet returned. */
  get pending(): number {
    return this.held;
  }

  push(chunk: Uint8Array): void {
    if (chunk.length === 0) return;
    this.chunks.push(chunk);
    this.held += chunk.length;
  }

  /** The next whole message, if it has arrived. A bad header throws, now and on each later call. */
  next(): Uint8Array | undefined {
    if (this.held < HEADER_SIZE) return undefined;
    const length = messageLength(this.gather(HEADER_SIZE), this.maxSize);
    if (this.held < length) return undefined;
    const first = this.gather(length);
    if (first.length === length) this.chunks.shift();
    else this.chunks[0] = first.subarray(length);
    this.held -= length;
    return first.subarray(0, length);
  }

  /** Makes the first chunk at least `size` octets long, copying no more than that. */
  private gather(size: number): Uint8Array {
    if (this.chunks[0]!.length >= size) return this.chunks[0]!;
    const joined = new Uint8Array(size);
    let used = 0;
    for (let filled = 0; filled < size; ) {
      const chunk = this.chunks[used]!;
      const part = chunk.subarray(0, size - filled);
      joined.set(part, filled);
      filled += part.length;
      if (part.length === chunk.length) used++;
      else this.chunks[used] = chunk.subarray(part.length);
    }
    this.chunks.splice(0, used, joined);
    return joined;
  }
}
