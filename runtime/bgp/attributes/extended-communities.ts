import type { CommunityBody, ExtendedCommunity, Flat } from "../model.js";
import { IPV4_SIZE } from "../octets/address.js";
import { Choice } from "../octets/choice.js";
import { type Reader, u16At, u32At } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { AS_TRANS } from "./codes.js";

type AnyCommunity = Flat<ExtendedCommunity>;
type AsSpecific = CommunityBody<"route-target-extended-community">;
type Ipv4Specific = CommunityBody<"route-target-ipv4">;
type As4Specific = CommunityBody<"as-4-route-target-extended-community">;
type Ipv4Binary = CommunityBody<"vrf-route-import-extended-community">;
type Ipv4BinaryFields = NonNullable<Ipv4Binary["inet4-specific-extended-community-common"]>;
type Encapsulation = CommunityBody<"encapsulation-extended-community">;

export const COMMUNITY_SIZE = 8;
/** In the first two octets, taken as one number. */
export const NON_TRANSITIVE = 0x4000;

/** Type and sub-type, in the transitive form. */
export const CommunityCode = {
  AS_SPECIFIC: 0x0000,
  ROUTE_TARGET: 0x0002,
  ROUTE_ORIGIN: 0x0003,
  LINK_BANDWIDTH: 0x0004,
  SOURCE_AS: 0x0009,
  IPV4_SPECIFIC: 0x0100,
  IPV4_ROUTE_TARGET: 0x0102,
  IPV4_ROUTE_ORIGIN: 0x0103,
  VRF_ROUTE_IMPORT: 0x010b,
  AS4_ROUTE_TARGET: 0x0202,
  AS4_ROUTE_ORIGIN: 0x0203,
  AS4_GENERIC: 0x0204,
  AS4_SOURCE_AS: 0x0209,
  /** OpenDaylight took the RFC's 0x0209 for sub-type 209 in decimal. */
  ODL_AS4_SOURCE_AS: 0x02d1,
  OPAQUE: 0x0300,
  ENCAPSULATION: 0x030c,
} as const;

const NAMES = new Map<number, string>(Object.entries(CommunityCode).map(([name, code]) => [code, name]));

/** From tunnel type 1 up. */
const ENCAPSULATIONS: readonly Encapsulation["tunnel-type"][] = [
  "l2tpv3-over-ip",
  "gre",
  "transmit-tunnel-endpoint",
  "ipsec-tunnel-mode",
  "ip-in-ip-ipsec-transport-mode",
  "mpls-in-ip-tunnel-ipsec-transport-mode",
  "ip-in-ip",
  "vxlan",
  "nvgre",
  "mpls",
  "mpls-in-gre",
  "vxlan-gpe",
  "mpls-in-udp",
  "ipv6-tunnel",
];

export function readExtendedCommunity(reader: Reader): ExtendedCommunity {
  const type = u16At(reader.bytes, reader.at);
  const transitive = (type & NON_TRANSITIVE) === 0;
  const code = type & ~NON_TRANSITIVE;
  if (!fitsCase(reader, code)) {
    return { transitive, "yangcast-mvpn:raw-extended-community": reader.hex(COMMUNITY_SIZE, "extended community") };
  }
  noteCommunityType(reader, NAMES.get(code), transitive);
  return readCase(reader, code, transitive);
}

export function noteCommunityType(reader: Reader, name: string | undefined, transitive: boolean): void {
  const at = reader.take(2, "community type");
  if (reader.fields) reader.note(at, "community type", transitive ? `${name}` : `${name}, non-transitive`);
}

/** Whether one of OpenDaylight's cases holds every bit of the community that comes next. */
function fitsCase({ bytes, at, strict }: Reader, code: number): boolean {
  switch (code) {
    case CommunityCode.SOURCE_AS:
      return u32At(bytes, at + 4) === 0;
    case CommunityCode.AS4_SOURCE_AS:
      return u16At(bytes, at + 6) === 0;
    case CommunityCode.ODL_AS4_SOURCE_AS:
      return u16At(bytes, at + 6) === 0 && !strict;
    case CommunityCode.ENCAPSULATION:
      return u32At(bytes, at + 2) === 0 && ENCAPSULATIONS[u16At(bytes, at + 6) - 1] !== undefined;
    default:
      return NAMES.has(code);
  }
}

function readCase(reader: Reader, code: number, transitive: boolean): ExtendedCommunity {
  switch (code) {
    case CommunityCode.AS_SPECIFIC:
      return { transitive, "as-specific-extended-community": readAsSpecific(reader) };
    case CommunityCode.ROUTE_TARGET:
      return { transitive, "route-target-extended-community": readAsSpecific(reader) };
    case CommunityCode.ROUTE_ORIGIN:
      return { transitive, "route-origin-extended-community": readAsSpecific(reader) };
    case CommunityCode.LINK_BANDWIDTH:
      return { transitive, "link-bandwidth-extended-community": readBandwidth(reader) };
    case CommunityCode.SOURCE_AS:
      return { transitive, "source-as-extended-community": readSourceAs(reader, 2) };
    case CommunityCode.IPV4_SPECIFIC:
      return { transitive, "inet4-specific-extended-community": readIpv4Binary(reader) };
    case CommunityCode.IPV4_ROUTE_TARGET:
      return { transitive, "route-target-ipv4": readIpv4Specific(reader) };
    case CommunityCode.IPV4_ROUTE_ORIGIN:
      return { transitive, "route-origin-ipv4": readIpv4Specific(reader) };
    case CommunityCode.VRF_ROUTE_IMPORT:
      return { transitive, "vrf-route-import-extended-community": readIpv4Binary(reader) };
    case CommunityCode.AS4_ROUTE_TARGET:
      return { transitive, "as-4-route-target-extended-community": readAs4Specific(reader) };
    case CommunityCode.AS4_ROUTE_ORIGIN:
      return { transitive, "as-4-route-origin-extended-community": readAs4Specific(reader) };
    case CommunityCode.AS4_GENERIC:
      return { transitive, "as-4-generic-spec-extended-community": readAs4Specific(reader) };
    case CommunityCode.AS4_SOURCE_AS:
    case CommunityCode.ODL_AS4_SOURCE_AS:
      return { transitive, "source-as-4-extended-community": readSourceAs(reader, 4) };
    case CommunityCode.ENCAPSULATION:
      return { transitive, "encapsulation-extended-community": readEncapsulation(reader) };
    default:
      return { transitive, "opaque-extended-community": { value: reader.base64(6, "value") } };
  }
}

function readAsSpecific(reader: Reader): AsSpecific {
  return {
    "global-administrator": reader.u16("global administrator"),
    "local-administrator": readBinaryNumber(reader, 4),
  };
}

/** The model has some local administrators as binary, though people know them as numbers. */
function readBinaryNumber(reader: Reader, size: 2 | 4): string {
  const { bytes, at } = reader;
  const text = reader.base64(size, "local administrator");
  if (reader.fields) reader.explain(`${size === 2 ? u16At(bytes, at) : u32At(bytes, at)}`);
  return text;
}

function readIpv4Specific(reader: Reader): Ipv4Specific {
  return {
    "global-administrator": reader.ipv4("global administrator"),
    "local-administrator": reader.u16("local administrator"),
  };
}

function readIpv4Binary(reader: Reader): Ipv4Binary {
  const address = reader.ipv4("global administrator");
  const fields = { "global-administrator": address, "local-administrator": readBinaryNumber(reader, 2) };
  return { "inet4-specific-extended-community-common": fields };
}

function readAs4Specific(reader: Reader): As4Specific {
  const as = reader.u32("global administrator");
  return { "as-4-specific-common": { "as-number": as, "local-administrator": reader.u16("local administrator") } };
}

function readSourceAs(reader: Reader, size: 2 | 4): CommunityBody<"source-as-4-extended-community"> {
  const as = size === 2 ? reader.u16("source AS") : reader.u32("source AS");
  reader.skip(6 - size, "reserved");
  return { "global-administrator": as };
}

function readBandwidth(reader: Reader): CommunityBody<"link-bandwidth-extended-community"> {
  const as = reader.u16("AS number");
  const bandwidth = reader.base64(4, "bandwidth");
  return as === AS_TRANS ? { bandwidth } : { bandwidth, "yangcast-mvpn:as-number": as };
}

function readEncapsulation(reader: Reader): Encapsulation {
  reader.skip(4, "reserved");
  const type = ENCAPSULATIONS[reader.u16("tunnel type") - 1]!;
  reader.explain(type);
  return { "tunnel-type": type };
}

const COMMUNITIES = new Choice<AnyCommunity>()
  .add("as-specific-extended-community", CommunityCode.AS_SPECIFIC, writeAsSpecific)
  .add("route-target-extended-community", CommunityCode.ROUTE_TARGET, writeAsSpecific)
  .add("route-origin-extended-community", CommunityCode.ROUTE_ORIGIN, writeAsSpecific)
  .add("inet4-specific-extended-community", CommunityCode.IPV4_SPECIFIC, writeEitherIpv4Binary)
  .add("route-target-ipv4", CommunityCode.IPV4_ROUTE_TARGET, writeIpv4Specific)
  .add("route-origin-ipv4", CommunityCode.IPV4_ROUTE_ORIGIN, writeIpv4Specific)
  .add("vrf-route-import-extended-community", CommunityCode.VRF_ROUTE_IMPORT, writeIpv4Binary)
  .add("as-4-route-target-extended-community", CommunityCode.AS4_ROUTE_TARGET, writeAs4Specific)
  .add("as-4-route-origin-extended-community", CommunityCode.AS4_ROUTE_ORIGIN, writeAs4Specific)
  .add("as-4-generic-spec-extended-community", CommunityCode.AS4_GENERIC, writeAs4Specific)
  .add("link-bandwidth-extended-community", CommunityCode.LINK_BANDWIDTH, (writer, body) => {
    writer.uint(body["yangcast-mvpn:as-number"] ?? AS_TRANS, 2, "yangcast-mvpn:as-number");
    writer.base64(body.bandwidth, "bandwidth", 4);
  })
  .add("source-as-extended-community", CommunityCode.SOURCE_AS, (writer, body) => {
    writer.uint(body["global-administrator"], 2, "global-administrator");
    writer.u32(0);
  })
  .add("source-as-4-extended-community", CommunityCode.AS4_SOURCE_AS, (writer, body) => {
    writer.uint(body["global-administrator"], 4, "global-administrator");
    writer.u16(0);
  })
  .add("encapsulation-extended-community", CommunityCode.ENCAPSULATION, (writer, body) => {
    const index = ENCAPSULATIONS.indexOf(body["tunnel-type"]);
    if (index < 0) writer.refuse(body["tunnel-type"], "an encapsulation", "tunnel-type");
    writer.u32(0);
    writer.u16(index + 1);
  })
  .add("opaque-extended-community", CommunityCode.OPAQUE, (writer, body) => writer.base64(body.value, "value", 6));

export function writeExtendedCommunity(writer: Writer, community: AnyCommunity): void {
  const chosen = COMMUNITIES.find(writer, community);
  const raw = community["yangcast-mvpn:raw-extended-community"];
  if (chosen === undefined) {
    return writeRawCommunity(writer, raw, "yangcast-mvpn:raw-extended-community", COMMUNITY_SIZE, community.transitive);
  }
  // Link bandwidth began as non-transitive, and OpenDaylight knows only that form.
  const transitive = community.transitive ?? chosen.code !== CommunityCode.LINK_BANDWIDTH;
  writer.u16(transitive ? chosen.code : chosen.code | NON_TRANSITIVE);
  chosen.write(writer, community);
}

export function writeRawCommunity(
  writer: Writer,
  raw: string | undefined,
  member: string,
  size: number,
  transitive: boolean | undefined,
): void {
  if (raw === undefined) return writer.missing("a community");
  const start = writer.at;
  writer.hex(raw, member, size);
  if (writer.at > start && transitive === ((u16At(writer.bytes, start) & NON_TRANSITIVE) !== 0)) {
    writer.fail(`disagrees with the first octet of ${member}`, "transitive");
  }
}

function writeAsSpecific(writer: Writer, body: AsSpecific): void {
  writer.uint(body["global-administrator"], 2, "global-administrator");
  writer.base64(body["local-administrator"], "local-administrator", 4);
}

function writeIpv4Specific(writer: Writer, body: Ipv4Specific): void {
  writer.address(body["global-administrator"], "global-administrator", IPV4_SIZE);
  writer.uint(body["local-administrator"], 2, "local-administrator");
}

function writeAs4Specific(writer: Writer, body: As4Specific): void {
  writer.within("as-4-specific-common", body["as-4-specific-common"], (_, fields) => {
    writer.uint(fields["as-number"], 4, "as-number");
    writer.uint(fields["local-administrator"], 2, "local-administrator");
  });
}

function writeIpv4Binary(writer: Writer, body: Ipv4Binary): void {
  const member = "inet4-specific-extended-community-common";
  writer.within(member, body[member], writeIpv4BinaryFields);
}

/** The model also has both leaves, deprecated, beside their container. */
function writeEitherIpv4Binary(writer: Writer, body: CommunityBody<"inet4-specific-extended-community">): void {
  const current = body["inet4-specific-extended-community-common"] ?? {};
  if (Object.keys(current).length === 0) return writeIpv4BinaryFields(writer, body);
  for (const member of ["global-administrator", "local-administrator"] as const) {
    if (body[member] !== undefined && body[member] !== current[member]) {
      writer.fail("disagrees with the leaf in inet4-specific-extended-community-common", member);
    }
  }
  writeIpv4Binary(writer, body);
}

function writeIpv4BinaryFields(writer: Writer, fields: Ipv4BinaryFields): void {
  writer.address(fields["global-administrator"], "global-administrator", IPV4_SIZE);
  writer.base64(fields["local-administrator"], "local-administrator", 2);
}
