const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CODES = Uint8Array.from(ALPHABET, (character) => character.charCodeAt(0));
const VALUES = new Int8Array(128).fill(-1);
CODES.forEach((code, value) => (VALUES[code] = value));
const PAD = 0x3d;
/** Octets turned into text in one call; an argument list has a limit. */
const BLOCK = 3072;
/** Every route key is made here, so short lists of codes are kept for reuse. */
const LONGEST_REUSED = 256;
const codeLists: number[][] = [];

/** Padded standard base64 of `bytes[start..end)`, as a flat string, which is the cheapest kind to keep as a key. */
export function encodeBase64(bytes: Uint8Array, start: number = 0, end: number = bytes.length): string {
  let text = "";
  for (let from = start; from < end; from += BLOCK) text += encodeBlock(bytes, from, Math.min(end, from + BLOCK));
  return text;
}

function encodeBlock(bytes: Uint8Array, start: number, end: number): string {
  const length = 4 * Math.ceil((end - start) / 3);
  const codes = length > LONGEST_REUSED ? [] : (codeLists[length] ??= Array.from({ length }, () => 0));
  for (let at = start, to = 0; at < end; at += 3) {
    const left = end - at;
    const group = (bytes[at]! << 16) | (left > 1 ? bytes[at + 1]! << 8 : 0) | (left > 2 ? bytes[at + 2]! : 0);
    codes[to++] = CODES[group >> 18]!;
    codes[to++] = CODES[(group >> 12) & 63]!;
    codes[to++] = left > 1 ? CODES[(group >> 6) & 63]! : PAD;
    codes[to++] = left > 2 ? CODES[group & 63]! : PAD;
  }
  return String.fromCharCode.apply(null, codes);
}

/** The octets of padded standard base64, or undefined when the text is not that. Stray trailing bits are let by. */
export function decodeBase64(text: string): Uint8Array | undefined {
  if (text.length % 4 !== 0) return undefined;
  const digits = text.length - (text.endsWith("==") ? 2 : text.endsWith("=") ? 1 : 0);
  const bytes = new Uint8Array((digits * 3) >> 2);
  let pending = 0;
  let pendingBits = 0;
  let written = 0;
  for (let at = 0; at < digits; at++) {
    const value = VALUES[text.charCodeAt(at)] ?? -1;
    if (value < 0) return undefined;
    pending = (pending << 6) | value;
    pendingBits += 6;
    if (pendingBits >= 8) bytes[written++] = pending >> (pendingBits -= 8);
  }
  return bytes;
}
