const EMPTY = new Uint8Array();

/** Bytes that arrive in chunks and leave from the front. */
export class ByteQueue {
  private buffer = EMPTY;
  private start = 0;
  private end = 0;

  get length(): number {
    return this.end - this.start;
  }

  push(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.buffer.length) {
      const held = this.peek();
      this.buffer = new Uint8Array(2 * held.length + chunk.length);
      this.buffer.set(held);
      this.start = 0;
      this.end = held.length;
    }
    this.buffer.set(chunk, this.end);
    this.end += chunk.length;
  }

  peek(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  /** The result stays valid: no part of a buffer is written twice. */
  take(count: number): Uint8Array {
    const taken = this.buffer.subarray(this.start, this.start + count);
    this.start += count;
    if (this.start === this.end) {
      this.buffer = EMPTY;
      this.start = this.end = 0;
    }
    return taken;
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
