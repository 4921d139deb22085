import { DecodeError, type ErrorHandling } from "../errors.js";
import { toHex } from "../hex.js";
import type { DecodeOptions, Field } from "../options.js";
import { formatAddress, IPV4_SIZE, isAddressSize } from "./address.js";
import { formatBinary, formatRouter } from "./shared-text.js";

/** Reads fields within bounds. Each has a label, which names it in an error and in the field trace. */
export class Reader {
  readonly bytes: Uint8Array;
  readonly strict: boolean;
  readonly fields: Field[] | undefined;
  at = 0;
  /** The end of the part being read. */
  end: number;
  /** What an error in the part being read leads to. */
  handling: ErrorHandling;
  depth = 0;
  /** Route distinguishers, sources and groups are checked, but their text is not wanted and comes out empty. */
  skipsText = false;
  /** Departures from the RFCs that were read all the same. */
  notes: string[] | undefined = undefined;
  /** How many there were, repeats included. */
  tolerated = 0;

  constructor(bytes: Uint8Array, end: number, handling: ErrorHandling, options: DecodeOptions) {
    this.bytes = bytes;
    this.strict = options.strict === true;
    this.fields = options.fields;
    this.end = end;
    this.handling = handling;
  }

  get left(): number {
    return this.end - this.at;
  }

  /** A reader at the same place that leaves no trace, to try one way of reading. */
  fork(): Reader {
    const fork = new Reader(this.bytes, this.end, this.handling, { strict: this.strict });
    fork.at = this.at;
    return fork;
  }

  fail(reason: string, offset: number = this.at): never {
    throw new DecodeError(offset, reason, this.handling);
  }

  /** Notes a departure from the RFCs whose meaning is clear. A strict reader refuses it. */
  tolerate(reason: string, offset: number = this.at): void {
    if (this.strict) this.fail(reason, offset);
    this.tolerated++;
    if (!(this.notes ??= []).includes(reason)) this.notes.push(reason);
  }

  /** Whether `read` gets through what is left, step by step. This reader does not move. */
  canRead(read: (probe: Reader) => boolean): boolean {
    const probe = this.fork();
    try {
      while (probe.left > 0) if (!read(probe)) return false;
      return true;
    } catch (error) {
      if (error instanceof DecodeError) return false;
      throw error;
    }
  }

  /** An octet that is yet to be read, or -1 past the end. */
  peek(ahead: number = 0): number {
    return this.at + ahead < this.end ? this.bytes[this.at + ahead]! : -1;
  }

  /** Steps over a field and returns its offset. */
  take(size: number, label: string): number {
    const start = this.at;
    if (start + size > this.end) this.failShort(size, label);
    this.at = start + size;
    return start;
  }

  /** Confines reading to the next `size` octets. The result goes to `widen` once they are read. */
  narrow(size: number, label: string): number {
    const outerEnd = this.end;
    if (this.at + size > outerEnd) this.failShort(size, label);
    this.end = this.at + size;
    return outerEnd;
  }

  widen(outerEnd: number, label: string): void {
    if (this.at !== this.end) this.fail(`${label} has ${octets(this.left)} too many`);
    this.end = outerEnd;
  }

  u8(label: string): number {
    const at = this.take(1, label);
    return this.note(at, label, this.bytes[at]!);
  }

  u16(label: string): number {
    const at = this.take(2, label);
    return this.note(at, label, u16At(this.bytes, at));
  }

  u32(label: string): number {
    const at = this.take(4, label);
    return this.note(at, label, u32At(this.bytes, at));
  }

  ipv4(label: string): string {
    const at = this.take(IPV4_SIZE, label);
    return this.note(at, label, formatRouter(this.bytes, at, IPV4_SIZE));
  }

  /** A source or a group, which is unlikely to come again. Its size has been checked. */
  flowAddress(size: number, label: string): string {
    const at = this.take(size, label);
    return this.skipsText ? "" : this.note(at, label, formatAddress(this.bytes, at, size));
  }

  /** A router's address. */
  address(size: number, label: string): string {
    if (!isAddressSize(size)) this.failAddress(size, label);
    const at = this.take(size, label);
    return this.note(at, label, formatRouter(this.bytes, at, size));
  }

  /** As a YANG `hex-string`. */
  hex(size: number, label: string): string {
    const at = this.take(size, label);
    return this.note(at, label, toHex(this.bytes, at, this.at, ":"));
  }

  /** As a YANG `binary`. */
  base64(size: number, label: string): string {
    const at = this.take(size, label);
    return this.note(at, label, formatBinary(this.bytes, at, size));
  }

  /** A copy, since the caller may reuse the message's buffer. */
  copy(size: number, label: string): Uint8Array {
    const at = this.skip(size, label);
    return new Uint8Array(this.bytes.subarray(at, this.at));
  }

  skip(size: number, label: string): number {
    const at = this.take(size, label);
    if (this.fields !== undefined && size > 0) this.note(at, label, octets(size));
    return at;
  }

  /** Whether the `count` octets that start `ahead` octets on are there, and all zero. */
  hasZeros(ahead: number, count: number): boolean {
    for (let index = 0; index < count; index++) if (this.peek(ahead + index) !== 0) return false;
    return true;
  }

  /** Traces the field that runs from `offset` to here. */
  note<Value extends string | number>(offset: number, label: string, value: Value): Value {
    if (this.fields !== undefined) this.trace(offset, label, value);
    return value;
  }

  /** Adds what the last traced field means. */
  explain(meaning: string | undefined): void {
    if (this.fields !== undefined && meaning) addMeaning(this.fields, meaning);
  }

  // What is rare stands apart, so that the methods above are small enough for V8 to inline.

  private trace(offset: number, label: string, value: string | number): void {
    this.fields?.push({ offset, length: this.at - offset, depth: this.depth, label, value: `${value}` });
  }

  private failAddress(size: number, label: string): never {
    this.fail(`${label} has ${octets(size)}; an address has 4 or 16`);
  }

  private failShort(size: number, label: string): never {
    this.fail(`${label} is cut short: it needs ${octets(size)} and has ${this.left}`);
  }
}

function addMeaning(fields: Field[], meaning: string): void {
  const field = fields.pop();
  if (field !== undefined) fields.push({ ...field, value: `${field.value} (${meaning})` });
}

export function u16At(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 8) | bytes[at + 1]!;
}

export function u32At(bytes: Uint8Array, at: number): number {
  return ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) >>> 0;
}

export function octets(count: number): string {
  return count === 1 ? "1 octet" : `${count} octets`;
}
