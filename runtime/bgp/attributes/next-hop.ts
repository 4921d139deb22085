// The next hop of MP_REACH_NLRI. Packed attributes hold it bare: a length, an address, and perhaps a link-local one.
import type { AnyAttributes } from "../model.js";
import { RD_SIZE } from "../nlri/route-distinguisher.js";
import { IPV4_SIZE, IPV6_SIZE } from "../octets/address.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";

type Ipv6NextHop = NonNullable<AnyAttributes["ipv6-next-hop"]>;

const WITH_LINK_LOCAL = 2 * IPV6_SIZE;
const VPN_SIZES = [RD_SIZE + IPV4_SIZE, RD_SIZE + IPV6_SIZE, 2 * (RD_SIZE + IPV6_SIZE)];
/** The zeros of `::ffff:a.b.c.d`. */
const MAPPED_ZEROS = 10;

export function isVpnNextHopSize(size: number): boolean {
  return VPN_SIZES.includes(size);
}

/** Reads the next hop's length and address. MCAST-VPN has no link-local one (RFC 6515, section 2). */
export function readNextHop(reader: Reader, into: AnyAttributes, mayHaveLinkLocal: boolean): void {
  const size = reader.u8("next hop length");
  if (size === WITH_LINK_LOCAL && mayHaveLinkLocal) {
    const address = reader.address(IPV6_SIZE, "next hop");
    into["ipv6-next-hop"] = { global: address, "link-local": reader.address(IPV6_SIZE, "link-local next hop") };
  } else if (size === IPV4_SIZE) into["ipv4-next-hop"] = { global: reader.ipv4("next hop") };
  else into["ipv6-next-hop"] = { global: reader.address(size, "next hop") };
}

/** Each address follows a route distinguisher, which is zero and means nothing (RFC 4364, section 4.3.2). */
export function readVpnNextHop(reader: Reader, into: AnyAttributes): void {
  const size = reader.u8("next hop length");
  if (!isVpnNextHopSize(size)) reader.fail(`the next hop has ${size} octets, not 12, 24 or 48`, reader.at - 1);
  if (size === RD_SIZE + IPV4_SIZE) {
    into["ipv4-next-hop"] = { global: readVpnAddress(reader, IPV4_SIZE, "next hop") };
    return;
  }
  const hop: Ipv6NextHop = { global: readVpnAddress(reader, IPV6_SIZE, "next hop") };
  if (size > RD_SIZE + IPV6_SIZE) hop["link-local"] = readVpnAddress(reader, IPV6_SIZE, "link-local next hop");
  into["ipv6-next-hop"] = hop;
}

function readVpnAddress(reader: Reader, size: number, label: string): string {
  reader.skip(RD_SIZE, "next hop's route distinguisher");
  return reader.address(size, label);
}

/** Writes the bare form of the next hop that was read at `at`. */
export function packNextHop(writer: Writer, bytes: Uint8Array, at: number): void {
  const size = bytes[at]!;
  const end = at + 1 + size;
  if (!isVpnNextHopSize(size)) return writer.append(bytes, at, end);
  const addressSize = Math.min(size - RD_SIZE, IPV6_SIZE);
  writer.u8((size / (RD_SIZE + addressSize)) * addressSize);
  for (let from = at + 1 + RD_SIZE; from < end; from += RD_SIZE + addressSize)
    writer.append(bytes, from, from + addressSize);
}

/** Writes a packed next hop for VPN-IP routes. Those of IPv6 have an IPv4 one as a mapped address (RFC 4659). */
export function writeVpnNextHop(writer: Writer, packed: string, version: "ipv4" | "ipv6"): void {
  const size = packed.charCodeAt(0);
  const addressSize = Math.min(size, IPV6_SIZE);
  const length = writer.reserve(1);
  for (let from = 1; from <= size; from += addressSize) {
    writer.zeros(RD_SIZE);
    if (size === IPV4_SIZE && version === "ipv6") {
      writer.zeros(MAPPED_ZEROS);
      writer.u16(0xffff);
    }
    writer.appendText(packed, from, from + addressSize);
  }
  writer.bytes[length] = writer.at - length - 1;
}

/** Writes the bare form of a route's next hop. */
export function writeNextHop(writer: Writer, attributes: AnyAttributes, mayHaveLinkLocal: boolean = false): void {
  const { "ipv4-next-hop": ipv4, "ipv6-next-hop": ipv6 } = attributes;
  if (ipv4 !== undefined && ipv6 !== undefined) writer.fail("a route has one next hop", "ipv6-next-hop");
  else if (ipv4 !== undefined) writer.within("ipv4-next-hop", ipv4, writeIpv4NextHop);
  else if (ipv6 === undefined) writer.missing("ipv4-next-hop or ipv6-next-hop");
  else if (mayHaveLinkLocal || ipv6["link-local"] === undefined) writer.within("ipv6-next-hop", ipv6, writeIpv6NextHop);
  else writer.fail("an MCAST-VPN next hop is one address (RFC 6515)", "ipv6-next-hop", "link-local");
}

function writeIpv4NextHop(writer: Writer, hop: NonNullable<AnyAttributes["ipv4-next-hop"]>): void {
  writer.u8(IPV4_SIZE);
  writer.address(hop.global, "global", IPV4_SIZE);
}

function writeIpv6NextHop(writer: Writer, hop: Ipv6NextHop): void {
  const linkLocal = hop["link-local"];
  writer.u8(linkLocal === undefined ? IPV6_SIZE : WITH_LINK_LOCAL);
  writer.address(hop.global, "global", IPV6_SIZE);
  if (linkLocal !== undefined) writer.address(linkLocal, "link-local", IPV6_SIZE);
}
