// Joining strings leaves a tree of pieces behind. Text made from character codes is one small object.

/** Lists of codes are kept for reuse up to this length. */
const LONGEST_REUSED = 256;
/** An argument list has a limit. */
const BLOCK = 8192;

const lists: number[][] = [];

/** `bytes[0..length)`, an octet a character. */
export function textOf(bytes: Uint8Array, length: number): string {
  if (length > LONGEST_REUSED) return longTextOf(bytes, length);
  const codes = (lists[length] ??= Array.from({ length }, () => 0));
  for (let at = 0; at < length; at++) codes[at] = bytes[at]!;
  return String.fromCharCode.apply(null, codes);
}

function longTextOf(bytes: Uint8Array, length: number): string {
  const blocks: string[] = [];
  for (let from = 0; from < length; from += BLOCK) {
    blocks.push(String.fromCharCode(...bytes.subarray(from, Math.min(length, from + BLOCK))));
  }
  return blocks.join("");
}

export const DOT = 0x2e;
const COLON = 0x3a;
export const ZERO = 0x30;

/** Builds short text out of numbers and the marks between them. */
class NumberText {
  private readonly codes = new Uint8Array(32);
  private length = 0;

  /** Adds a number below 2^32 and one character after it. `finish` drops the last such character. */
  add(value: number, mark: number = COLON): this {
    let at = this.length;
    for (let power = 10; power <= value; power *= 10) at++;
    this.length = at + 2;
    this.codes[at + 1] = mark;
    let rest = value;
    do {
      const tens = (rest / 10) >>> 0;
      this.codes[at--] = ZERO + rest - tens * 10;
      rest = tens;
    } while (rest > 0);
    return this;
  }

  addIpv4(bytes: Uint8Array, at: number): this {
    return this.add(bytes[at]!, DOT)
      .add(bytes[at + 1]!, DOT)
      .add(bytes[at + 2]!, DOT)
      .add(bytes[at + 3]!);
  }

  finish(): string {
    const text = textOf(this.codes, this.length - 1);
    this.length = 0;
    return text;
  }
}

export const numberText = new NumberText();
