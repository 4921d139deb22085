// A route reflector and its PEs. Each is a yangcast server on loopback, driven over RESTCONF as OpenDaylight would be.
import { MvpnClient, type Route } from "yangcast/mvpn";
import { type RunningServer, startServer } from "yangcast/server";

type Router = { address: string; server: RunningServer; client: MvpnClient };
type Network = { url: string; reflector: MvpnClient; pes: MvpnClient[]; close: () => Promise<unknown> };

async function startRouter(routerId: string, address: string): Promise<Router> {
  const server = await startServer({ port: 0, bgpHost: address, bgpPort: 0 });
  const client = new MvpnClient({ url: server.url });
  await client.configureSpeaker({ as: 64500, routerId, families: ["ipv4", "vpn-ipv4"] });
  return { address, server, client };
}

/** Starts a PE for each BGP identifier, and waits until the reflector has its routes. */
export async function startNetwork(routesByPe: Record<string, Route[]>): Promise<Network> {
  const { server, client: reflector } = await startRouter("192.0.2.100", "127.0.0.1");
  const starting = Object.entries(routesByPe).map(async ([peer, routes], index) => {
    const pe = await startRouter(peer, `127.0.0.${index + 2}`);
    await reflector.addNeighbor({ address: pe.address, passive: true, reflectorClient: true });
    await pe.client.addNeighbor({ address: "127.0.0.1", port: server.bgpPort });
    await pe.client.addApplicationPeer(peer);
    await pe.client.announce(routes);
    for (const { "route-key": key } of routes) await reflector.waitFor({ peer, family: "all", key }, { interval: 20 });
    return pe;
  });
  const pes = await Promise.all(starting);
  const close = (): Promise<unknown> => Promise.all([server.close(), ...pes.map((pe) => pe.server.close())]);
  return { url: server.url, reflector, pes: pes.map((pe) => pe.client), close };
}
