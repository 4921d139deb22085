import { formatAddress, IPV4_SIZE, parseIpv4 } from "../../bgp/octets/address.js";
import { parseIpv6 } from "../../yang/text.js";

export interface Prefix {
  readonly octets: Uint8Array;
  readonly length: number;
}

export function addressOctets(text: string): Uint8Array | undefined {
  const ipv4 = parseIpv4(text);
  return ipv4 < 0 ? parseIpv6(text) : bigEndian(ipv4, IPV4_SIZE);
}

export function bigEndian(number: number, size: number): Uint8Array {
  const octets = new Uint8Array(size);
  for (let at = 0; at < size; at++) octets[at] = number >>> (8 * (size - 1 - at));
  return octets;
}

/** The address as a decoder would write it, or undefined when the text is none. */
export function canonicalAddress(text: string): string | undefined {
  const octets = addressOctets(text);
  return octets && formatAddress(octets, 0, octets.length);
}

/** The IPv4 address in an IPv4-mapped one. Any other address is given back. */
export function unmapped(address: string): string {
  const octets = /^::ffff:(?:[\d.]{7,}|\w+:\w+)$/i.test(address) ? parseIpv6(address) : undefined;
  return octets ? formatAddress(octets, octets.length - IPV4_SIZE, IPV4_SIZE) : address;
}

export function parsePrefix(text: string): Prefix | undefined {
  const [, address = "", length] = /^(.+)\/(\d{1,3})$/.exec(text) ?? [];
  const octets = addressOctets(address);
  return octets && Number(length) <= 8 * octets.length ? { octets, length: Number(length) } : undefined;
}

/** Undefined also when a bit beyond the length is set, which is more often a slip than meant. */
export function canonicalPrefix(text: string): string | undefined {
  const prefix = parsePrefix(text);
  if (!prefix || prefix.octets.some((octet, at) => (octet & ~maskAt(prefix, at)) !== 0)) return undefined;
  return `${formatAddress(prefix.octets, 0, prefix.octets.length)}/${prefix.length}`;
}

export function prefixContains(prefix: Prefix, address: Uint8Array): boolean {
  const { octets } = prefix;
  return (
    octets.length === address.length && octets.every((octet, at) => !((octet ^ address[at]!) & maskAt(prefix, at)))
  );
}

function maskAt({ length }: Prefix, at: number): number {
  return (0xff00 >> Math.min(8, Math.max(0, length - 8 * at))) & 0xff;
}

/** Numerical order, with IPv4 first. */
export function compareAddresses(first: string, second: string): number {
  const [a = [], b = []] = [addressOctets(first), addressOctets(second)];
  if (a.length !== b.length) return a.length - b.length;
  const at = a.findIndex((octet, index) => octet !== b[index]);
  return at < 0 ? 0 : a[at]! - b[at]!;
}
