// Joining strings leaves a tree of pieces behind. Text made from character codes is one small object.
import { codeList, LONGEST_CODE_LIST, textOfCodes } from "../../yang/text.js";

/** An argument list has a limit. */
const BLOCK = 8192;

export const DOT = 0x2e;
export const SLASH = 0x2f;
export const COLON = 0x3a;
export const ZERO = 0x30;

/** `bytes[0..length)`, an octet a character. */
export function textOf(bytes: Uint8Array, length: number): string {
  if (length > LONGEST_CODE_LIST) return longTextOf(bytes, length);
  const codes = codeList(length);
  for (let at = 0; at < length; at++) codes[at] = bytes[at]!;
  return textOfCodes(codes);
}

function longTextOf(bytes: Uint8Array, length: number): string {
  const blocks: string[] = [];
  for (let from = 0; from < length; from += BLOCK) {
    blocks.push(String.fromCharCode(...bytes.subarray(from, Math.min(length, from + BLOCK))));
  }
  return blocks.join("");
}

export function digitCount(value: number): number {
  let count = 1;
  for (let power = 10; power <= value; power *= 10) count++;
  return count;
}

/** Writes a number below 2^32 so that its digits end at `end`. */
export function putDigits(codes: number[], end: number, value: number): void {
  let at = end;
  let rest = value >>> 0;
  do {
    const tens = (rest / 10) >>> 0;
    codes[--at] = (ZERO + rest - tens * 10) | 0;
    rest = tens;
  } while (rest > 0);
}
