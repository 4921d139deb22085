import { codeList, formatIpv6, parseIpv6, textOfCodes } from "../../yang/text.js";
import { DOT, digitCount, SLASH, ZERO } from "./text.js";

export const IPV4_SIZE = 4;
export const IPV6_SIZE = 16;

const OCTET_DIGITS = Uint8Array.from({ length: 256 }, (_, octet) => digitCount(octet));

/** The length of the address's text. */
export function ipv4Length(bytes: Uint8Array, at: number): number {
  const high = OCTET_DIGITS[bytes[at]!]! + OCTET_DIGITS[bytes[at + 1]!]!;
  return high + OCTET_DIGITS[bytes[at + 2]!]! + OCTET_DIGITS[bytes[at + 3]!]! + 3;
}

/** Writes the address's text at the start of `codes`. */
export function putIpv4(codes: number[], bytes: Uint8Array, at: number): void {
  let to = putOctet(codes, 0, bytes[at]!);
  codes[to] = DOT;
  to = putOctet(codes, to + 1, bytes[at + 1]!);
  codes[to] = DOT;
  to = putOctet(codes, to + 1, bytes[at + 2]!);
  codes[to] = DOT;
  putOctet(codes, to + 1, bytes[at + 3]!);
}

function putOctet(codes: number[], at: number, octet: number): number {
  let to = at;
  if (octet >= 100) codes[to++] = ZERO + ((octet / 100) | 0);
  if (octet >= 10) codes[to++] = ZERO + (((octet / 10) | 0) % 10);
  codes[to] = ZERO + (octet % 10);
  return to + 1;
}

export function formatAddress(bytes: Uint8Array, at: number, size: number): string {
  if (size !== IPV4_SIZE) return formatIpv6(bytes, at);
  const codes = codeList(ipv4Length(bytes, at));
  putIpv4(codes, bytes, at);
  return textOfCodes(codes);
}

export function formatPrefix(bytes: Uint8Array, at: number, size: number, bits: number): string {
  if (size !== IPV4_SIZE) return `${formatIpv6(bytes, at)}/${bits}`;
  const slashAt = ipv4Length(bytes, at);
  const codes = codeList(slashAt + 1 + OCTET_DIGITS[bits]!);
  putIpv4(codes, bytes, at);
  codes[slashAt] = SLASH;
  putOctet(codes, slashAt + 1, bits);
  return textOfCodes(codes);
}

/** The value of the IPv4 address in `text[0..end)`, or -1 when it is not one. */
export function parseIpv4(text: string, end: number = text.length): number {
  let address = 0;
  let octet = -1;
  let dots = 0;
  for (let at = 0; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === DOT && octet >= 0) {
      address = (address << 8) | octet;
      octet = -1;
      dots++;
      continue;
    }
    const digit = code - ZERO;
    if (digit < 0 || digit > 9 || octet === 0) return -1;
    octet = octet < 0 ? digit : octet * 10 + digit;
    if (octet > 255) return -1;
  }
  return dots === 3 && octet >= 0 ? address * 256 + octet : -1;
}

export function isAddressSize(size: number): boolean {
  return size === IPV4_SIZE || size === IPV6_SIZE;
}

export function addressSize(address: string): number {
  return address.includes(":") ? IPV6_SIZE : IPV4_SIZE;
}

export function versionName(size: number): string {
  return size === IPV4_SIZE ? "IPv4" : "IPv6";
}

export function isMulticast(address: string): boolean {
  const ipv4 = parseIpv4(address);
  return ipv4 < 0 ? parseIpv6(address)?.[0] === 0xff : ipv4 >>> 28 === 0xe;
}

/** In 232/8 or ff3x::/32 (RFC 4607). */
export function isSourceSpecific(group: string): boolean {
  return group.startsWith("232.") || (group.includes(":") && hasSourceSpecificPrefix(parseIpv6(group)));
}

function hasSourceSpecificPrefix(octets: Uint8Array | undefined): boolean {
  return octets?.[0] === 0xff && octets[1]! >> 4 === 3 && octets[2] === 0 && octets[3] === 0;
}

export function isUnicast(address: string): boolean {
  return !isMulticast(address) && address !== "255.255.255.255" && /[^0.:]/.test(address);
}

/** Whether a prefix such as `10.0.0.1/24` has a bit set past its length. */
export function hasHostBits(prefix: string): boolean {
  const slash = prefix.indexOf("/");
  const bits = Number(prefix.slice(slash + 1));
  const ipv4 = parseIpv4(prefix, slash);
  if (ipv4 >= 0) return bits < 32 && ipv4 % 2 ** (32 - bits) !== 0;
  const octets = parseIpv6(prefix.slice(0, slash));
  return octets?.some((octet, index) => (octet & (0xff >> Math.min(8, Math.max(0, bits - 8 * index)))) !== 0) ?? false;
}
