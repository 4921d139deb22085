// The names of any AFI and SAFI, whether or not their routes are read.
import type { AddressFamily } from "./families.js";
import type { Reader } from "./octets/reader.js";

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

export function familyName({ afi, safi }: AddressFamily): string {
  return `${AFI_NAMES[afi] ?? `AFI ${afi}`} ${SAFI_NAMES[safi] ?? `SAFI ${safi}`}`;
}

export function readSafi(reader: Reader, afi: number): AddressFamily {
  const family = { afi, safi: reader.u8("SAFI") };
  if (reader.fields) reader.explain(familyName(family));
  return family;
}
