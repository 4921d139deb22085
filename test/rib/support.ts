import { onTestFinished } from "vitest";
import { packAttributes, routeKey } from "../../runtime/bgp/packed.js";
import { RibStore } from "../../runtime/rib/store.js";

export const APP = "10.0.0.9";
export const RIB = "lab";

function nlri(index: number) {
  return { "intra-as-i-pmsi-a-d": { "route-distinguisher": `0:64500:${index}`, "orig-route-ip": "198.51.100.1" } };
}

export function attributes(more: object = {}): any {
  return { origin: { value: "igp" }, "ipv4-next-hop": { global: "198.51.100.1" }, ...more };
}

export function route(key: string, destination = 0, more: object = {}, pathId = 0): any {
  return { "route-key": key, "path-id": pathId, ...nlri(destination), attributes: attributes(more) };
}

/** BGP instances by name, each with its application peers. */
export function config(instances: Record<string, string[]>, otherNeighbors: object[] = []): any {
  const applicationPeer = (address: string) => ({
    "neighbor-address": address,
    config: { "peer-group": "application-peers" },
  });
  const protocol = Object.entries(instances).map(([name, peers]) => ({
    identifier: "openconfig-policy-types:BGP",
    name,
    "bgp-openconfig-extensions:bgp": {
      global: {
        config: { "router-id": "198.51.100.2", as: 64500 },
        "afi-safis": { "afi-safi": [{ "afi-safi-name": "bgp-openconfig-extensions:IPV4-MCAST-VPN" }] },
      },
      neighbors: { neighbor: [...peers.map(applicationPeer), ...otherNeighbors] },
    },
  }));
  return {
    "openconfig-network-instance:network-instances": {
      "network-instance": [{ name: "main", protocols: { protocol } }],
    },
  };
}

export function configure(store: RibStore, instances: Record<string, string[]>) {
  return store.transact((transaction) => transaction.setConfig(config(instances)));
}

export async function open(folder?: string) {
  const store = await RibStore.open({ folder });
  onTestFinished(() => store.close());
  return store;
}

/** A store in memory with one instance and its application peer. */
export async function lab() {
  const store = await open();
  await configure(store, { [RIB]: [APP] });
  const instance = store.instance(RIB)!;
  return { store, instance, locRib: instance.locRib("ipv4") };
}

export function addPeer(instance: any, address: string, role = "ibgp", routerId = address) {
  const peer = instance.addPeer({ id: `bgp://${address}`, address, routerId, role, families: ["ipv4"] });
  const table = peer.table("ipv4");
  return {
    peer,
    table,
    announce: (destination: number, more: object = {}, pathId = 0, accepted = true) => {
      table.announce(
        { key: keyOf(destination), pathId },
        instance.attributes.intern(packAttributes(attributes(more))),
        accepted,
      );
    },
  };
}

export function keyOf(destination: number) {
  return routeKey(nlri(destination) as any);
}

export function keysIn(routes: Iterable<any>) {
  return Array.from(routes, (entry) => entry["route-key"]);
}

export function drain(steps: Iterable<void>) {
  return Array.from(steps).length;
}
