// Configuration text for BIRD 2 and gobgpd. Both are kept on loopback.
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";

export interface Endpoint {
  address: string;
  port: number;
  /** 65000 if left out. */
  as?: number;
}

export async function freePort(host: string) {
  const server = createServer().listen({ host, port: 0 });
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Without `strict bind`, BIRD would listen on every address. */
export function birdSession(bird: Endpoint, neighbor: Endpoint, body: string) {
  return `protocol bgp {
    local ${bird.address} port ${bird.port} as ${bird.as ?? 65000};
    neighbor ${neighbor.address} port ${neighbor.port} as ${neighbor.as ?? 65000};
    multihop; strict bind; connect delay time 1; connect retry time 1; error wait time 1, 1;
    ${body}
  }`;
}

export function gobgpConfig(routerId: string, { address, port, as = 65000 }: Endpoint, neighbors: object[]) {
  const config = { as, "router-id": routerId, port, "local-address-list": [address] };
  return JSON.stringify({ global: { config }, neighbors });
}

export function gobgpFlags(configFile: string, apiPort: number) {
  return ["-t", "json", "-f", configFile, "--api-hosts", `127.0.0.1:${apiPort}`, "--pprof-disable"];
}
