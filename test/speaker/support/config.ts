export const IPV4 = "bgp-openconfig-extensions:IPV4-MCAST-VPN";
export const IPV6 = "bgp-openconfig-extensions:IPV6-MCAST-VPN";
export const VPN_IPV4 = "openconfig-bgp-types:L3VPN-IPV4-UNICAST";
export const APPLICATION = "10.9.9.9";
export const INSTANCE = "test";
export const CLIENT = { "route-reflector": { config: { "route-reflector-client": true } } };
export const NETWORKS = "openconfig-network-instance:network-instances";

export function families(...entries: (string | [string, object])[]) {
  const list = entries.map((entry) => (typeof entry === "string" ? ([entry, {}] as const) : entry));
  const entryOf = (name: string, more: object) => ({
    "afi-safi-name": name,
    config: { "afi-safi-name": name },
    ...more,
  });
  return { "afi-safis": { "afi-safi": list.map(([name, more]) => entryOf(name, more)) } };
}

/** A neighbor that waits for an incoming connection. */
export function passive(address: string, more: object = {}) {
  return { "neighbor-address": address, transport: { config: { "passive-mode": true } }, ...more };
}

/** A neighbor that is connected to on a port which the test holds. */
export function active(address: string, port: number, more: object = {}) {
  return { "neighbor-address": address, transport: { config: { "remote-port": port } }, ...more };
}

export interface SpeakerTree {
  global?: object;
  groups?: object[];
  /** The entries of `global/afi-safis`. */
  afiSafis?: Parameters<typeof families>;
}

/** The whole configuration of one speaker, 10.0.0.1 in AS 65000, with both families and an application peer. */
export function configOf(neighbors: object[], { global, groups, afiSafis = [IPV4, IPV6] }: SpeakerTree = {}) {
  const application = { "neighbor-address": APPLICATION, config: { "peer-group": "application-peers" } };
  const bgp = {
    global: { config: { as: 65000, "router-id": "10.0.0.1", ...global }, ...families(...afiSafis) },
    neighbors: { neighbor: [...neighbors, application] },
    ...(groups && { "peer-groups": { "peer-group": groups } }),
  };
  const key = { identifier: "openconfig-policy-types:BGP", name: INSTANCE };
  const protocol = { ...key, config: key, "bgp-openconfig-extensions:bgp": bgp };
  const network = { name: "global-bgp", config: { name: "global-bgp" }, protocols: { protocol: [protocol] } };
  return { [NETWORKS]: { "network-instance": [network] } };
}

export const bgpOf = (tree: any) =>
  tree[NETWORKS]["network-instance"][0].protocols.protocol[0]["bgp-openconfig-extensions:bgp"];
