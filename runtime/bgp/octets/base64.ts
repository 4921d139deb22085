// Base64 read in place. Every route that a speaker sends is written from its key, so no array is made for one.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const VALUES = Int8Array.from({ length: 128 }, (_, code) => DIGITS.indexOf(String.fromCharCode(code)));
const PAD = 0x3d;

/** How many octets padded base64 of this length holds, or -1. */
export function base64Length(text: string): number {
  const { length } = text;
  if (length === 0 || length % 4 !== 0) return length === 0 ? 0 : -1;
  const padding = text.charCodeAt(length - 1) !== PAD ? 0 : text.charCodeAt(length - 2) === PAD ? 2 : 1;
  return (length >> 2) * 3 - padding;
}

function digitAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code < VALUES.length ? VALUES[code]! : -1;
}

/** Octet number `index` of the text, or a negative number where that is not base64. */
export function base64Octet(text: string, index: number): number {
  const at = ((4 * index) / 3) | 0;
  const pair = (digitAt(text, at) << 6) | digitAt(text, at + 1);
  return pair < 0 ? -1 : (pair >> (4 - 2 * (index % 3))) & 0xff;
}

/** Puts the text's `length` octets at `start`. False when it is not base64. */
export function putBase64(bytes: Uint8Array, start: number, text: string, length: number): boolean {
  let signs = 0;
  let index = 0;
  for (let at = 0; index + 3 <= length; at += 4) {
    const high = (digitAt(text, at) << 18) | (digitAt(text, at + 1) << 12);
    const group = high | (digitAt(text, at + 2) << 6) | digitAt(text, at + 3);
    signs |= group;
    bytes[start + index++] = group >> 16;
    bytes[start + index++] = group >> 8;
    bytes[start + index++] = group;
  }
  for (; index < length; index++) {
    const octet = base64Octet(text, index);
    signs |= octet;
    bytes[start + index] = octet;
  }
  return signs >= 0;
}
