import type { RouteFamily } from "../../bgp/model.js";
import type { NlriSummary } from "./summary.js";

/** The family that a route's customer addresses imply. A route that has none, such as an I-PMSI A-D, counts as IPv4. */
export function familyOf({ type, prefix, source, group, fec }: NlriSummary): RouteFamily {
  const isIpv6 = [prefix, source, group, fec?.root].some((text) => text?.includes(":") && !text.startsWith("opaque"));
  const version = isIpv6 ? "ipv6" : "ipv4";
  if (type === "vpn-unicast") return `vpn-${version}`;
  return type === "vpn-multicast" ? `vpn-${version}-multicast` : version;
}
