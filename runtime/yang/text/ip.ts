import { codeList, textOfCodes } from "./code-list.js";

const GROUP_COUNT = 8;
const COLON = 0x3a;
const DOT = 0x2e;
const HEX_DIGITS = Uint8Array.from("0123456789abcdef", (digit) => digit.charCodeAt(0));
const HEX_VALUES = Int8Array.from({ length: 128 }, (_, code) =>
  "0123456789abcdef".indexOf(String.fromCharCode(code).toLowerCase()),
);
const DOTTED_TAIL = /^(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;

/** The groups of the address being read or written. */
const groups = new Uint16Array(GROUP_COUNT + 1);

/** The 16 octets of an IPv6 address without a zone, or undefined when the text is not one. */
export function parseIpv6(text: string): Uint8Array | undefined {
  let count = 0;
  let gapAt = text.startsWith("::") ? 0 : -1;
  for (let at = gapAt === 0 ? 2 : 0; at < text.length; ) {
    const start = at;
    let group = 0;
    for (let digit = hexDigitAt(text, at); digit >= 0; digit = hexDigitAt(text, ++at)) group = (group << 4) | digit;
    if (at === start || at - start > 4 || count >= GROUP_COUNT) return undefined;
    if (at < text.length && text.charCodeAt(at) === DOT) {
      return putDottedTail(text.slice(start), count) ? octetsOf(count + 2, gapAt) : undefined;
    }
    groups[count++] = group;
    if (at === text.length) break;
    if (text.charCodeAt(at++) !== COLON || at === text.length) return undefined;
    if (text.charCodeAt(at) !== COLON) continue;
    if (gapAt >= 0) return undefined;
    gapAt = count;
    at++;
  }
  return octetsOf(count, gapAt);
}

function hexDigitAt(text: string, at: number): number {
  const code = at < text.length ? text.charCodeAt(at) : 0;
  return code < HEX_VALUES.length ? HEX_VALUES[code]! : -1;
}

function putDottedTail(tail: string, at: number): boolean {
  const octets = DOTTED_TAIL.exec(tail)?.slice(1).map(Number);
  if (octets === undefined || octets.some((octet) => octet > 255)) return false;
  groups[at] = (octets[0]! << 8) | octets[1]!;
  groups[at + 1] = (octets[2]! << 8) | octets[3]!;
  return true;
}

/** `gapAt` is the number of groups before `::`, or -1. */
function octetsOf(count: number, gapAt: number): Uint8Array | undefined {
  const skipped = GROUP_COUNT - count;
  if (gapAt < 0 ? skipped !== 0 : skipped < 1) return undefined;
  const bytes = new Uint8Array(2 * GROUP_COUNT);
  for (let index = 0; index < count; index++) {
    const at = 2 * (index < gapAt ? index : index + skipped);
    bytes[at] = groups[index]! >> 8;
    bytes[at + 1] = groups[index]!;
  }
  return bytes;
}

function digitCount(group: number): number {
  return group > 0xfff ? 4 : group > 0xff ? 3 : group > 0xf ? 2 : 1;
}

/** The RFC 5952 text of the 16 octets at `offset`. */
export function formatIpv6(bytes: Uint8Array, offset: number = 0): string {
  let gapEnd = 0;
  let gapLength = 1;
  let length = GROUP_COUNT - 1;
  for (let index = 0, zeros = 0; index < GROUP_COUNT; index++) {
    const group = (bytes[offset + 2 * index]! << 8) | bytes[offset + 2 * index + 1]!;
    groups[index] = group;
    length += digitCount(group);
    zeros = group === 0 ? zeros + 1 : 0;
    if (zeros <= gapLength) continue;
    gapEnd = index + 1;
    gapLength = zeros;
  }
  const gapStart = gapEnd === 0 ? -1 : gapEnd - gapLength;
  // The gap's zeros and the colons between them go. At either end of the address, it needs a colon of its own.
  if (gapStart >= 0) length += (gapStart === 0 ? 1 : 0) + (gapEnd === GROUP_COUNT ? 1 : 0) - (2 * gapLength - 1);
  const codes = codeList(length);
  for (let index = 0, to = 0; to < length; index++) {
    if (index === gapStart) {
      if (index === 0) codes[to++] = COLON;
      index = gapEnd - 1;
    } else {
      const group = groups[index]!;
      for (let shift = 4 * digitCount(group) - 4; shift >= 0; shift -= 4)
        codes[to++] = HEX_DIGITS[(group >> shift) & 15]!;
    }
    if (to < length) codes[to++] = COLON;
  }
  return textOfCodes(codes);
}
