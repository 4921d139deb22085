import { setTimeout as sleep } from "node:timers/promises";
import { RestconfClient } from "yangcast/client";
import type { MvpnRoutesIpv4_MvpnRoute as Route } from "yangcast/generated/bgp-mvpn-ipv4";
import type { Bgp_Neighbors_Neighbor as Neighbor } from "yangcast/generated/bgp-openconfig-extensions";
import { paths } from "yangcast/generated/paths";
import { type RunningServer, startServer } from "yangcast/server";

export const AS = 65000;
const INSTANCE = "lab";
const FAMILY = "bgp-openconfig-extensions:IPV4-MCAST-VPN";
const TABLE = { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" } as const;
const PATIENCE_MS = 60_000;

const speaker = paths
  .child("openconfig-network-instance:network-instances")
  .child("network-instance", { name: "global-bgp" })
  .child("protocols")
  .child("protocol", { identifier: "openconfig-policy-types:BGP", name: INSTANCE })
  .child("bgp-openconfig-extensions:bgp");

const locRib = paths
  .child("bgp-rib:bgp-rib")
  .child("rib", { id: INSTANCE })
  .child("loc-rib")
  .child("tables", TABLE)
  .child("bgp-mvpn-ipv4:mvpn-routes-ipv4")
  .child("mvpn-route");

/** A yangcast server on free ports, driven over RESTCONF just as OpenDaylight would be. */
export class Router {
  private readonly client: RestconfClient;

  private constructor(
    readonly id: string,
    readonly address: string,
    readonly server: RunningServer,
  ) {
    this.client = new RestconfClient({ url: server.url });
  }

  /** `id` is the BGP identifier; sessions run from `address`. */
  static async start(id: string, address: string): Promise<Router> {
    const router = new Router(id, address, await startServer({ port: 0, bgpHost: address, bgpPort: 0 }));
    await router.client.put(speaker, {
      global: {
        config: { as: AS, "router-id": id },
        "afi-safis": { "afi-safi": [{ "afi-safi-name": FAMILY, config: { "afi-safi-name": FAMILY } }] },
      },
    });
    await router.addNeighbor({ "neighbor-address": id, config: { "peer-group": "application-peers" } });
    return router;
  }

  addNeighbor(neighbor: Neighbor): Promise<void> {
    return this.client.create(speaker.child("neighbors").child("neighbor"), neighbor);
  }

  announce(route: Route): Promise<void> {
    const routes = paths
      .child("bgp-rib:application-rib", { id: this.id })
      .child("tables", TABLE)
      .child("bgp-mvpn-ipv4:mvpn-routes-ipv4")
      .child("mvpn-route");
    return this.client.create(routes, route);
  }

  async routes(): Promise<Route[]> {
    return (await this.client.get(locRib)) ?? [];
  }

  /** Waits until `pick` finds something in a route that another router announced. */
  async learn<Found>(pick: (route: Route) => Found | undefined): Promise<Found> {
    for (const giveUpAt = Date.now() + PATIENCE_MS; Date.now() < giveUpAt; await sleep(20)) {
      const learned = (await this.routes()).filter((route) => route.attributes?.["originator-id"]);
      const found = learned.map(pick).find((each) => each !== undefined);
      if (found !== undefined) return found;
    }
    throw new Error(`${this.id} did not learn the route it was waiting for`);
  }
}
