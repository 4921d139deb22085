// Builders for VPN-IPv4 and VPN-IPv6 routes, which say behind which PE a source is.
import type { VpnRoute } from "../../bgp/model.js";
import { canonicalPrefix } from "./addresses.js";
import { type Arguments, textKind } from "./arguments.js";
import type { PathOptions } from "./attributes.js";
import { addressIn, buildRoute, sourceAsCommunity } from "./build-route.js";
import { ROUTE_IMPORT } from "./communities.js";
import { RD } from "./nlri.js";
import type { RouteType } from "./summary.js";
import { LABEL } from "./tunnels.js";

export interface VpnRouteOptions extends Omit<PathOptions, "tunnel" | "peLabels"> {
  readonly rd: string;
  readonly prefix: string;
  /** The PE. Left out, the next hop is the address in `routeImport`, or else that in the RD. */
  readonly originator?: string;
}

const PREFIX = textKind("a prefix such as 203.0.113.0/24, with no bit set beyond its length", canonicalPrefix);

/** SAFI 128: a labelled unicast route. */
export function vpnRoute(
  options: VpnRouteOptions & ({ readonly label: number } | { readonly labels: readonly number[] }),
): VpnRoute {
  return build("vpnRoute", "vpn-unicast", options, (given) => {
    const stack = given.list("labels", LABEL);
    if (stack && given.has("label")) given.fail("label", "and labels are two ways to give one value; give one of them");
    const labels = stack?.length ? stack : [given.required("label", LABEL)];
    return { "label-stack": labels.map((label) => ({ "label-value": label })) };
  });
}

/** SAFI 129: a route that serves only to select the upstream PE, and so has no label. */
export function vpnMulticastRoute(options: VpnRouteOptions): VpnRoute {
  return build("vpnMulticastRoute", "vpn-multicast", options, () => ({}));
}

function build(caller: string, type: RouteType, given: object, labelsOf: (options: Arguments) => object): VpnRoute {
  return buildRoute<VpnRoute>(caller, [type], given, (options) => {
    for (const name of ["tunnel", "peLabels"])
      if (options.has(name)) options.fail(name, "is only for MCAST-VPN routes");
    const rd = options.required("rd", RD);
    const prefix = options.required("prefix", PREFIX);
    return {
      nlri: { "route-distinguisher": rd, prefix, ...labelsOf(options) },
      nextHop: options.optional("routeImport", ROUTE_IMPORT)?.administrator ?? addressIn(rd),
      mapsNextHop: prefix.includes(":"),
      ...sourceAsCommunity(options),
    };
  });
}
