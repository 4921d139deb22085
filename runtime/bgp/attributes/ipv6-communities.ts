// IPv6 address specific extended communities (RFC 5701).
import type { Flat, Ipv6Community } from "../model.js";
import { IPV6_SIZE } from "../octets/address.js";
import { Choice } from "../octets/choice.js";
import { type Reader, u16At } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { NON_TRANSITIVE, noteCommunityType, writeRawCommunity } from "./extended-communities.js";

type AnyCommunity = Flat<Ipv6Community>;
type Body = NonNullable<AnyCommunity["route-target"]>;

export const IPV6_COMMUNITY_SIZE = 20;
const ROUTE_TARGET = 0x0002;
const ROUTE_ORIGIN = 0x0003;
const VRF_ROUTE_IMPORT = 0x000b;

const COMMUNITIES = new Choice<AnyCommunity>()
  .add("route-target", ROUTE_TARGET, writeBody)
  .add("route-origin", ROUTE_ORIGIN, writeBody)
  .add("vrf-route-import", VRF_ROUTE_IMPORT, writeBody);

export function readIpv6Community(reader: Reader): Ipv6Community {
  const type = u16At(reader.bytes, reader.at);
  const transitive = (type & NON_TRANSITIVE) === 0;
  switch (type & ~NON_TRANSITIVE) {
    case ROUTE_TARGET:
      return { transitive, "route-target": readBody(reader, "ROUTE_TARGET", transitive) };
    case ROUTE_ORIGIN:
      return { transitive, "route-origin": readBody(reader, "ROUTE_ORIGIN", transitive) };
    case VRF_ROUTE_IMPORT:
      return { transitive, "vrf-route-import": readBody(reader, "VRF_ROUTE_IMPORT", transitive) };
    default:
      return { transitive, raw: reader.hex(IPV6_COMMUNITY_SIZE, "extended community") };
  }
}

function readBody(reader: Reader, name: string, transitive: boolean): Body {
  noteCommunityType(reader, name, transitive);
  const address = reader.address(IPV6_SIZE, "global administrator");
  return { "global-administrator": address, "local-administrator": reader.u16("local administrator") };
}

export function writeIpv6Community(writer: Writer, community: AnyCommunity): void {
  const { transitive, raw } = community;
  const chosen = COMMUNITIES.find(writer, community);
  if (chosen === undefined) return writeRawCommunity(writer, raw, "raw", IPV6_COMMUNITY_SIZE, transitive);
  writer.u16(transitive === false ? chosen.code | NON_TRANSITIVE : chosen.code);
  chosen.write(writer, community);
}

function writeBody(writer: Writer, body: Body): void {
  writer.address(body["global-administrator"], "global-administrator", IPV6_SIZE);
  writer.uint(body["local-administrator"], 2, "local-administrator");
}
