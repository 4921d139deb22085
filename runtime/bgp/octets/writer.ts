import { parseIpv6, quote } from "../../yang/text.js";
import { EncodeError, type ValuePath } from "../errors.js";
import { IPV4_SIZE, IPV6_SIZE, parseIpv4, versionName } from "./address.js";
import { base64Length, putBase64 } from "./base64.js";
import { textOf } from "./text.js";

/** Something wrong with the value at `at`. */
export interface ValueError {
  readonly at: ValuePath;
  readonly reason: string;
}

export type Write<Value> = (writer: Writer, value: Value) => void;

const HEX_STRING = /^(?:[0-9a-f]{2}(?::[0-9a-f]{2})*)?$/i;
const LARGEST = [0, 0xff, 0xffff, 0xffffff, 0xffffffff];
/** One route can have as many errors as list entries. */
export const MOST_ERRORS = 100;
const POOL_SIZE = 16384;

/**
 * A growing buffer, made to be reused. The methods that take a `member` check their value. One with no encoding
 * becomes an error and writing goes on, so that one pass finds them all.
 */
export class Writer {
  bytes = new Uint8Array(1024);
  at = 0;
  errors: ValueError[] = [];
  private readonly path: (string | number)[] = [];
  private depth = 0;
  private pool = new ArrayBuffer(0);
  private pooled = POOL_SIZE;

  reset(): this {
    this.at = 0;
    this.depth = 0;
    if (this.errors.length > 0) this.errors = [];
    return this;
  }

  /** `members` lead on from the value being written. */
  fail(reason: string, ...members: ValuePath): void {
    if (this.errors.length < MOST_ERRORS)
      this.errors.push({ at: [...this.path.slice(0, this.depth), ...members], reason });
  }

  missing(member: string): void {
    this.fail(`cannot be encoded without ${member}`);
  }

  /** Throws the first error, if there is one. `root` is the data path of what was written. */
  check(root: string = ""): void {
    const error = this.errors[0];
    if (error !== undefined) throw new EncodeError(error.at, error.reason, root);
  }

  within<Value>(member: string, value: Value | undefined, write: Write<Value>): void {
    if (value === undefined) return this.missing(member);
    this.path[this.depth++] = member;
    write(this, value);
    this.depth--;
  }

  each<Value>(member: string, entries: readonly Value[], write: Write<Value>): void {
    this.path[this.depth] = member;
    this.depth += 2;
    for (let index = 0; index < entries.length; index++) {
      this.path[this.depth - 1] = index;
      write(this, entries[index]!);
    }
    this.depth -= 2;
  }

  /** Steps over `size` octets, to be filled in later, and returns their offset. */
  reserve(size: number): number {
    const start = this.at;
    this.at += size;
    if (this.at > this.bytes.length) this.grow();
    return start;
  }

  u8(value: number): void {
    const at = this.reserve(1);
    this.bytes[at] = value;
  }

  u16(value: number): void {
    this.setU16(this.reserve(2), value);
  }

  u32(value: number): void {
    const at = this.reserve(4);
    const { bytes } = this;
    bytes[at] = value >>> 24;
    bytes[at + 1] = value >>> 16;
    bytes[at + 2] = value >>> 8;
    bytes[at + 3] = value;
  }

  zeros(count: number): void {
    for (let index = 0; index < count; index++) this.u8(0);
  }

  setU16(at: number, value: number): void {
    this.bytes[at] = value >> 8;
    this.bytes[at + 1] = value;
  }

  /** Fills in a reserved length field with the size of all that follows it. */
  setLength(at: number, size: 1 | 2, label: string, member: string): void {
    const length = this.at - at - size;
    if (length > LARGEST[size]!) this.fail(`${label} has ${length} octets; at most ${LARGEST[size]} fit`, member);
    if (size === 1) this.bytes[at] = length;
    else this.setU16(at, length);
  }

  append(bytes: Uint8Array, start: number = 0, end: number = bytes.length): void {
    let to = this.reserve(end - start);
    const own = this.bytes;
    for (let from = start; from < end; from++) own[to++] = bytes[from]!;
  }

  /** Appends octets that `toText` made into characters. */
  appendText(text: string, start: number = 0, end: number = text.length): void {
    let to = this.reserve(end - start);
    const { bytes } = this;
    for (let from = start; from < end; from++) bytes[to++] = text.charCodeAt(from);
  }

  /** The value if it is a whole number up to `largest`; otherwise an error, and 0. */
  bounded(value: number | undefined, largest: number, member: string): number {
    if (value === undefined) this.missing(member);
    else if (value >>> 0 === value && value <= largest) return value;
    else this.fail(`${value} does not fit its field, which holds 0 to ${largest}`, member);
    return 0;
  }

  uint(value: number | undefined, size: 1 | 2 | 4, member: string): void {
    const checked = this.bounded(value, LARGEST[size]!, member);
    if (size === 4) this.u32(checked);
    else if (size === 2) this.u16(checked);
    else this.u8(checked);
  }

  /** Writes an address of either version, or of the given size, and returns its size: 0 after an error. */
  address(text: string | undefined, member: string, size?: number): number {
    const written = text === undefined ? 0 : this.tryAddress(text, size);
    if (written === 0)
      this.refuse(text, `an ${size === undefined ? "IP" : versionName(size)} address without a zone`, member);
    return written;
  }

  /** The same, but it only returns 0 for text that is no such address. */
  tryAddress(text: string, size?: number): number {
    const ipv4 = size === IPV6_SIZE ? -1 : parseIpv4(text);
    if (ipv4 >= 0) {
      this.u32(ipv4);
      return IPV4_SIZE;
    }
    const ipv6 = size === IPV4_SIZE ? undefined : parseIpv6(text);
    if (ipv6 === undefined) return 0;
    this.append(ipv6);
    return IPV6_SIZE;
  }

  /** Writes a YANG `hex-string`. */
  hex(text: string | undefined, member: string, size?: number): void {
    if (text === undefined || !HEX_STRING.test(text) || (size !== undefined && text.length !== 3 * size - 1)) {
      return this.refuse(text, `${size ?? "a string of"} octets in hex, such as 00:1f`, member);
    }
    for (let at = 0; at < text.length; at += 3) this.u8((hexDigit(text, at) << 4) | hexDigit(text, at + 1));
  }

  /** Writes a YANG `binary`. */
  base64(text: string | undefined, member: string, size?: number): void {
    const length = text === undefined ? -1 : base64Length(text);
    if (length >= 0 && (size === undefined || length === size)) {
      const start = this.reserve(length);
      if (putBase64(this.bytes, start, text!, length)) return;
      this.at = start;
    }
    this.refuse(text, size === undefined ? "base64" : `${size} octets in base64`, member);
  }

  refuse(text: string | undefined, expected: string, member: string): void {
    if (text === undefined) this.missing(member);
    else this.fail(`${quote(text)} is not ${expected}`, member);
  }

  /**
   * A copy of what was written, followed by the octets of `tail` from `tailStart` on. Small ones share a buffer, since
   * making one costs more than encoding a route.
   */
  toBytes(tail: string = "", tailStart: number = 0): Uint8Array {
    const { bytes, at: written } = this;
    const length = written + tail.length - tailStart;
    const isPooled = length <= POOL_SIZE / 16;
    if (isPooled && this.pooled + length > POOL_SIZE) [this.pool, this.pooled] = [new ArrayBuffer(POOL_SIZE), 0];
    const copy = isPooled ? new Uint8Array(this.pool, this.pooled, length) : new Uint8Array(length);
    if (isPooled) {
      this.pooled += length;
      for (let at = 0; at < written; at++) copy[at] = bytes[at]!;
    } else copy.set(bytes.subarray(0, written));
    for (let at = written, from = tailStart; at < length; at++) copy[at] = tail.charCodeAt(from++);
    return copy;
  }

  /** What was written, an octet a character. */
  toText(): string {
    return textOf(this.bytes, this.at);
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.at);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

function hexDigit(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return (code & 15) + (code >> 6) * 9;
}
