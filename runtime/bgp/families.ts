import type { AddressFamily } from "./messages.js";
import type { Family } from "./model.js";
import type { Reader } from "./octets/reader.js";

export const MCAST_VPN_SAFI = 5;

const AFI_NAMES: Readonly<Record<number, string>> = { 1: "IPv4", 2: "IPv6", 25: "L2VPN", 16388: "BGP-LS" };
const SAFI_NAMES: Readonly<Record<number, string>> = {
  1: "unicast",
  2: "multicast",
  4: "labelled unicast",
  5: "MCAST-VPN",
  65: "VPLS",
  66: "MDT",
  70: "EVPN",
  71: "link state",
  72: "link state VPN",
  73: "SR policy",
  128: "VPN unicast",
  129: "VPN multicast",
  132: "route target constraint",
  133: "flow specification",
  134: "VPN flow specification",
};

/** For callers that the compiler does not check. */
export function knownFamily(family: Family): Family {
  if (family === "ipv4" || family === "ipv6") return family;
  throw new RangeError('The family must be "ipv4" or "ipv6"');
}

export function afiOf(family: Family): number {
  return family === "ipv4" ? 1 : 2;
}

export function addressFamily(family: Family): AddressFamily {
  return { afi: afiOf(family), safi: MCAST_VPN_SAFI };
}

/** The MCAST-VPN family with these numbers, if it is one. */
export function mvpnFamily({ afi, safi }: AddressFamily): Family | undefined {
  if (safi !== MCAST_VPN_SAFI) return undefined;
  return afi === 1 ? "ipv4" : afi === 2 ? "ipv6" : undefined;
}

export function familyName({ afi, safi }: AddressFamily): string {
  return `${AFI_NAMES[afi] ?? `AFI ${afi}`} ${SAFI_NAMES[safi] ?? `SAFI ${safi}`}`;
}

export function readSafi(reader: Reader, afi: number): AddressFamily {
  const family = { afi, safi: reader.u8("SAFI") };
  if (reader.fields) reader.explain(familyName(family));
  return family;
}
