import { FAMILY, knownRouteFamily, ROUTE_FAMILIES, Safi } from "../families.js";
import type { RouteFamily } from "../model.js";
import { IPV4_SIZE, IPV6_SIZE } from "../octets/address.js";
import type { NlriCodec } from "./codec.js";
import { mvpnCodec } from "./mvpn.js";
import { VpnIpCodec } from "./vpn-ip.js";
import { vpnMulticastCodec } from "./vpn-multicast.js";

const CODECS = new Map(ROUTE_FAMILIES.map((family) => [family, createCodec(family)]));

function createCodec(family: RouteFamily): NlriCodec {
  const { safi, version, labelled } = FAMILY[family];
  if (safi === Safi.MCAST_VPN) return mvpnCodec;
  const size = version === "ipv4" ? IPV4_SIZE : IPV6_SIZE;
  return labelled ? new VpnIpCodec(size, true) : vpnMulticastCodec(size);
}

/** Throws a `RangeError` for a family that does not exist. */
export function codecOf(family: RouteFamily, odl: boolean = false): NlriCodec {
  const codec = CODECS.get(family) ?? createCodec(knownRouteFamily(family));
  return (odl && codec.odl) || codec;
}
