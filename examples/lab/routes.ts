// The four routes of RFC 6514 that carry one customer flow over ingress replication.
import type { MvpnRoutesIpv4_MvpnRoute as Route } from "yangcast/generated/bgp-mvpn-ipv4";
import { AS } from "./router.js";

type Attributes = NonNullable<Route["attributes"]>;
export type Member = NonNullable<Route["intra-as-i-pmsi-a-d"]>;
type SelectiveTree = NonNullable<Route["s-pmsi-a-d"]>;

export interface Flow {
  readonly source: string;
  readonly group: string;
}

/** The number of the VPN's VRF on every PE. */
const VRF = 1;
const VPN_TARGET = ["192.0.2.100", VRF] as const;

function attributes(pe: string, [address, number]: readonly [string, number]): Attributes {
  const target = { "global-administrator": address, "local-administrator": number };
  return {
    origin: { value: "igp" },
    "ipv4-next-hop": { global: pe },
    "extended-communities": [{ transitive: true, "route-target-ipv4": target }],
  };
}

function replicateTo(pe: string, label: number): Attributes["pmsi-tunnel"] {
  return {
    "leaf-information-required": false,
    "mpls-label": label,
    "ingress-replication": { "receiving-endpoint-address": pe },
  };
}

/** Type 1: "I am in this VPN, and this is my inclusive tunnel." */
export function autoDiscovery(pe: string): Route {
  return {
    "route-key": "membership",
    "path-id": 0,
    "intra-as-i-pmsi-a-d": { "route-distinguisher": `${pe}:${VRF}`, "orig-route-ip": pe },
    attributes: { ...attributes(pe, VPN_TARGET), "pmsi-tunnel": replicateTo(pe, 1001) },
  };
}

/** Type 7: "Send me this flow." Its route target names the VRF of the PE that has the source. */
export function sourceTreeJoin(pe: string, upstream: Member, { source, group }: Flow): Route {
  const join = { "route-distinguisher": upstream["route-distinguisher"], "source-as": AS };
  return {
    "route-key": "join",
    "path-id": 0,
    "source-tree-join": { "c-multicast": { ...join, "multicast-source": source, "c-g-address": group } },
    attributes: attributes(pe, [upstream["orig-route-ip"], VRF]),
  };
}

/** Type 3: "This flow gets a tunnel of its own. Who wants it?" */
export function selectiveTree(pe: string, { source, group }: Flow): Route {
  const flow = { "multicast-source": source, "c-g-address": group };
  return {
    "route-key": "selective-tree",
    "path-id": 0,
    "s-pmsi-a-d": { "route-distinguisher": `${pe}:${VRF}`, ...flow, "orig-route-ip": pe },
    attributes: {
      ...attributes(pe, VPN_TARGET),
      "pmsi-tunnel": { "leaf-information-required": true, "ingress-replication": { "receiving-endpoint-address": pe } },
    },
  };
}

/** Type 4: "I do, under this label." Its key is the route that it answers. */
export function leaf(pe: string, tree: SelectiveTree): Route {
  return {
    "route-key": "leaf",
    "path-id": 0,
    "leaf-a-d": { "s-pmsi-a-d": tree, "orig-route-ip": pe },
    attributes: { ...attributes(pe, [tree["orig-route-ip"], 0]), "pmsi-tunnel": replicateTo(pe, 2002) },
  };
}
