// The parts of OpenDaylight's dialect that name its nodes. They apply to any model that has these modules.
import type { Dialect } from "../yang/dialect.js";

const FAMILIES = ["ipv4", "ipv6"];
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
      longForm:
        /^\/(?:[\w:.-]+\/)*(?:[\w.-]+:)?peer-group\[(?:[\w.-]+:)?peer-group-name\s*=\s*(?:"([^"]*)"|'([^']*)')\]$/,
      // ODL's own path leads to a top-level tree that it never fills.
      leafrefPath: "../../../../peer-groups/peer-group/peer-group-name",
      builtInValues: ["application-peers"],
    },
    // AS path prepending repeats a number, and a received route may repeat any of these.
    ...ORDERED_OR_REPEATED.map((name) => ({
      name,
      modules: ["bgp-inet", "bgp-message", ...FAMILIES.map((family) => `bgp-mvpn-${family}`)],
      repeats: true,
    })),
  ],
};
