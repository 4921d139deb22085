import { isIPv4 } from "node:net";
import type { AnyAttributes } from "../../bgp/model.js";
import { canonicalAddress } from "../sockets/addresses.js";

const UNSPECIFIED = /^(?:0\.0\.0\.0|::)$/;
const MULTICAST = /^(?:2(?:2[4-9]|3\d)\.|ff[0-9a-f]{2}:)/;
const BROADCAST = "255.255.255.255";

/** An IPv4-mapped next hop is given as the IPv4 address. */
export function nextHopAddress(attributes: AnyAttributes): string {
  return attributes["ipv4-next-hop"]?.global ?? canonicalAddress(attributes["ipv6-next-hop"]?.global ?? "::");
}

/** A next hop must be the address of a host (RFC 4271 section 6.3). */
export function whyUnusable(nextHop: string): string | undefined {
  if (UNSPECIFIED.test(nextHop)) return `the next hop ${nextHop} is the unspecified address`;
  if (MULTICAST.test(nextHop)) return `the next hop ${nextHop} is a multicast address`;
  return nextHop === BROADCAST ? `the next hop ${nextHop} is the broadcast address` : undefined;
}

/**
 * Our address as the next hop, in the form of the one it replaces. A next hop of the other IP version is kept: the
 * tunnel's addresses are read in its family (RFC 6515 section 4.2).
 */
export function ownNextHop(attributes: AnyAttributes, localAddress: string): AnyAttributes {
  const [global = ""] = localAddress.split("%");
  if (isIPv4(global) !== isIPv4(nextHopAddress(attributes))) return {};
  if (attributes["ipv4-next-hop"]) return { "ipv4-next-hop": { global } };
  return { "ipv6-next-hop": { global: isIPv4(global) ? `::ffff:${global}` : global } };
}
