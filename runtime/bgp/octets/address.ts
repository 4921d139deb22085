import { parseIpv6 } from "../../yang/text/ip.js";
import { DOT, numberText, ZERO } from "./text.js";

export const IPV4_SIZE = 4;
export const IPV6_SIZE = 16;

// The same few PE addresses recur in route after route. Sharing their text saves memory.
const CACHE_BITS = 12;
const cachedAddresses = new Int32Array(1 << CACHE_BITS);
const cachedTexts = Array.from(cachedAddresses, () => "0.0.0.0");

export function formatIpv4(bytes: Uint8Array, at: number): string {
  const address = (bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!;
  const slot = Math.imul(address, 0x9e3779b1) >>> (32 - CACHE_BITS);
  if (cachedAddresses[slot] === address) return cachedTexts[slot]!;
  const text = numberText.addIpv4(bytes, at).finish();
  cachedAddresses[slot] = address;
  cachedTexts[slot] = text;
  return text;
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
