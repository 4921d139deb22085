// The parts of OpenDaylight's dialect that name its nodes. They apply to any model that has these modules.
import type { Dialect } from "../yang/dialect.js";

const FAMILIES = ["ipv4", "ipv6"];
const ROUTE_MODULES = [
  "bgp-inet",
  "bgp-message",
  "bgp-l3vpn-mcast",
  ...FAMILIES.flatMap((family) => [`bgp-mvpn-${family}`, `bgp-vpn-${family}`]),
];
const ORDERED_OR_REPEATED = ["as-sequence", "as-set", "cluster"];

/** The only form of a neighbor's `peer-group` by which OpenDaylight finds the group. */
export function peerGroupPath(name: string): string {
  return `/bgp/neighbors/neighbor/bgp/peer-groups/peer-group[peer-group-name="${name}"]`;
}

export const odlDialect: Dialect = {
  aliases: FAMILIES.map((family) => ({ node: `bgp-mvpn-${family}:mvpn-routes-${family}`, alias: "mvpn-routes" })),
  impliedKeys: FAMILIES.map((family) => ({
    node: `bgp-mvpn-${family}:mvpn-routes-${family}`,
    key: "afi",
    value: `bgp-types:${family}-address-family`,
  })),
  leaves: [
    {
      name: "peer-group",
      modules: ["bgp-openconfig-extensions"],
      pathForm: peerGroupPath,
      // ODL's own path leads to a top-level tree that it never fills.
      leafrefPath: "../../../../peer-groups/peer-group/peer-group-name",
      builtInValues: ["application-peers"],
    },
    // AS path prepending repeats a number, and a received route may repeat any of these.
    ...ORDERED_OR_REPEATED.map((name) => ({
      name,
      modules: ROUTE_MODULES,
      repeats: true,
    })),
  ],
  // They repeat the names of the nodes that people mean: neighbor, communities, prefix.
  searchedLast: ["openconfig-routing-policy:routing-policy", "network-topology:network-topology"],
  // ODL enforces mandatory nodes only in the containers that an input has; every PCEP add-lsp relies on it.
  lenientInputs: ["urn:opendaylight:"],
  numbersInOctets: ["local-administrator"],
};
