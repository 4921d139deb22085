// What the typedefs of RFC 6991 and RFC 9911 say only in prose: how to describe them, and their canonical forms.
import type { TypeSpec } from "../schema/tables.js";
import { formatIpv6, parseIpv6 } from "../text/ip.js";

interface WellKnown {
  readonly words?: string;
  readonly canonical?: (text: string) => string;
}

const lowerCase = (text: string): string => text.toLowerCase();
const HEX_OCTETS: WellKnown = { words: "octets in hex with colons between, such as 00:0a:ff", canonical: lowerCase };

const WELL_KNOWN = new Map<string, WellKnown>([
  ["ietf-inet-types:ipv4-address", { words: "an IPv4 address such as 192.0.2.1" }],
  ["ietf-inet-types:ipv4-address-no-zone", { words: "an IPv4 address with no zone, such as 192.0.2.1" }],
  ["ietf-inet-types:ipv6-address", { words: "an IPv6 address such as 2001:db8::1", canonical: ipv6Address }],
  ["ietf-inet-types:ipv6-address-no-zone", { words: "an IPv6 address with no zone, such as 2001:db8::1" }],
  ["ietf-inet-types:ipv4-prefix", { words: "an IPv4 prefix such as 192.0.2.0/24", canonical: ipv4Prefix }],
  ["ietf-inet-types:ipv6-prefix", { words: "an IPv6 prefix such as 2001:db8::/32", canonical: ipv6Prefix }],
  ["ietf-inet-types:ipv6-address-and-prefix", { canonical: ipv6Address }],
  ["ietf-inet-types:domain-name", { words: "a domain name such as example.com", canonical: lowerCase }],
  ["ietf-yang-types:hex-string", HEX_OCTETS],
  ["ietf-yang-types:phys-address", HEX_OCTETS],
  ["ietf-yang-types:mac-address", { words: "a MAC address such as 00:00:5e:00:53:01", canonical: lowerCase }],
  ["ietf-yang-types:uuid", { words: "a UUID in groups of 8-4-4-4-12 hex digits", canonical: lowerCase }],
  ["ietf-yang-types:dotted-quad", { words: "four numbers of 0 to 255 with dots between" }],
  ["ietf-yang-types:date-and-time", { words: "a date and time such as 2020-01-31T12:00:00Z", canonical: instant }],
]);

/** Words for the nearest well-known one of a type's typedefs. */
export function wellKnownWords(typedefs: readonly string[] = []): string | undefined {
  return typedefs.map((typedef) => WELL_KNOWN.get(typedef)?.words).find(Boolean);
}

/** Maps the spellings of one value to one text, for the string types that have several. */
export function canonicalSpelling(type: TypeSpec): ((text: string) => string) | undefined {
  return (type.typedefs ?? []).map((typedef) => WELL_KNOWN.get(typedef)?.canonical).find(Boolean);
}

function ipv6Address(text: string): string {
  return text.replace(/^[^%/]*/, (address) => {
    const bytes = parseIpv6(address);
    return bytes ? formatIpv6(bytes) : address;
  });
}

function ipv4Prefix(text: string): string {
  const [address = "", length] = text.split("/");
  return `${masked(Uint8Array.from(address.split("."), Number), Number(length)).join(".")}/${length}`;
}

function ipv6Prefix(text: string): string {
  const [address = "", length] = text.split("/");
  const bytes = parseIpv6(address);
  return bytes ? `${formatIpv6(masked(bytes, Number(length)))}/${Number(length)}` : text;
}

function masked(bytes: Uint8Array, length: number): Uint8Array {
  return bytes.map((byte, index) => byte & (0xff00 >> Math.min(8, Math.max(0, length - 8 * index))));
}

function instant(text: string): string {
  const fraction = /\.\d+/.exec(text)?.[0] ?? "";
  const time = Date.parse(text.replace(fraction, ""));
  if (Number.isNaN(time) || !/(Z|[+-]\d\d:\d\d)$/.test(text)) return text;
  return `${new Date(time).toISOString().slice(0, -5)}${fraction.replace(/\.?0*$/, "")}Z`;
}
