// Configuration text for BIRD 2 and gobgpd. Both are kept on loopback.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

export interface Endpoint {
  address: string;
  port: number;
}

export async function freePort(host: string) {
  const server = createServer().listen({ host, port: 0 });
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** A session with a neighbor in AS 65000. Without `strict bind`, BIRD would listen on every address. */
export function birdSession(bird: Endpoint, neighbor: Endpoint, body: string, as = 65000) {
  return `protocol bgp {
    local ${bird.address} port ${bird.port} as ${as};
    neighbor ${neighbor.address} port ${neighbor.port} as 65000;
    multihop; strict bind; connect delay time 1; connect retry time 1; error wait time 1, 1;
    ${body}
  }`;
}

/** gobgpd in AS 65000. Each neighbor has the members of its entry in `neighbors`. */
export function gobgpConfig(routerId: string, { address, port }: Endpoint, neighbors: object[]) {
  const config = { as: 65000, "router-id": routerId, port, "local-address-list": [address] };
  return JSON.stringify({ global: { config }, neighbors });
}

export function gobgpFlags(configFile: string, apiPort: number) {
  return ["-t", "json", "-f", configFile, "--api-hosts", `127.0.0.1:${apiPort}`, "--pprof-disable"];
}
