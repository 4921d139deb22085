import { codeList, LONGEST_CODE_LIST, textOfCodes } from "./code-list.js";

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));
const VALUES = new Int8Array(128).fill(-1);
CODES.forEach((code, value) => (VALUES[code] = value));
const PAD = 0x3d;
/** The octets that fill the longest list of codes. */
const BLOCK = (LONGEST_CODE_LIST / 4) * 3;

/** Padded standard base64 of `bytes[start..end)`. Short text is flat, which is the cheapest kind to keep as a key. */
export function encodeBase64(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  if (end - start <= BLOCK) return encodeBlock(bytes, start, end);
  const blocks: string[] = [];
  for (let from = start; from < end; from += BLOCK) blocks.push(encodeBlock(bytes, from, Math.min(end, from + BLOCK)));
  return blocks.join("");
}

function encodeBlock(bytes: Uint8Array, start: number, end: number): string {
  const codes = codeList(4 * (((end - start + 2) / 3) | 0));
  for (let at = start, to = 0; at < end; at += 3, to += 4) {
    const group = (bytes[at]! << 16) | (at + 1 < end ? bytes[at + 1]! << 8 : 0) | (at + 2 < end ? bytes[at + 2]! : 0);
    codes[to] = CODES[group >> 18]!;
    codes[to + 1] = CODES[(group >> 12) & 63]!;
    codes[to + 2] = CODES[(group >> 6) & 63]!;
    codes[to + 3] = CODES[group & 63]!;
  }
  for (let missing = (3 - ((end - start) % 3)) % 3; missing > 0; missing--) codes[codes.length - missing] = PAD;
  return textOfCodes(codes);
}

function digitCount(text: string): number {
  const { length } = text;
  return length - (text.charCodeAt(length - 1) !== PAD ? 0 : text.charCodeAt(length - 2) === PAD ? 2 : 1);
}

/** The number of octets in padded standard base64, or -1 when the text is not that. */
export function base64Length(text: string): number {
  if (text.length % 4 !== 0) return -1;
  const digits = digitCount(text);
  for (let at = 0; at < digits; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f || VALUES[code]! < 0) return -1;
  }
  return (digits * 3) >> 2;
}

/** Whether the last digit of valid base64 has bits set that belong to no octet. */
export function hasStrayBits(text: string): boolean {
  const digits = digitCount(text);
  return digits < text.length && (VALUES[text.charCodeAt(digits - 1)]! & (digits % 4 === 2 ? 15 : 3)) !== 0;
}

/** The octets of padded standard base64, or undefined when the text is not that. Stray trailing bits are let by. */
export function decodeBase64(text: string): Uint8Array | undefined {
  const length = base64Length(text);
  if (length < 0) return undefined;
  const bytes = new Uint8Array(length);
  let pending = 0;
  let pendingBits = 0;
  for (let at = 0, written = 0; written < length; at++) {
    pending = (pending << 6) | VALUES[text.charCodeAt(at)]!;
    pendingBits += 6;
    if (pendingBits >= 8) bytes[written++] = pending >> (pendingBits -= 8);
  }
  return bytes;
}
