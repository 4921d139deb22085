// Reflects a table between two clients, and prints the measurements as one JSON line.
// Usage: speaker.ts bird|gobgpd|scaling FOLDER [routes]
import type { RouteFamily } from "../../runtime/bgp/model.js";
import { mixedRoute, vpnRoute } from "./network.js";
import { reflect } from "./reflection/clients.js";
import { bird, gobgpd, type Reflector, yangcast } from "./reflection/reflectors.js";
import { encodeTable } from "./reflection/tables.js";
import { route } from "./workload.js";

const [mode, folder, size = "1000000"] = process.argv.slice(2);
const ROUTES = Number(size);
const ROUNDS = 3;

function tableOf(family: RouteFamily, routeAt: (index: number) => any, routes = ROUTES, perUpdate = 5) {
  const table = encodeTable(family, routeAt, routes, perUpdate);
  return async (reflector: Promise<Reflector>) => reflect(await reflector, family, table, routes);
}

function median(runs: { ms: number; peakBytes: number; cpuMs: number }[]) {
  const peakBytes = Math.max(...runs.map((run) => run.peakBytes));
  return { ...runs.toSorted((a, b) => a.ms - b.ms)[runs.length >> 1], peakBytes };
}

const MODES: Record<string, () => Promise<object>> = {
  async bird() {
    const [vpn, mvpn] = [tableOf("vpn-ipv4", vpnRoute), tableOf("ipv4", mixedRoute)];
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      rounds.push([await vpn(bird(folder)), await vpn(yangcast("vpn-ipv4")), await mvpn(yangcast("ipv4"))]);
    }
    const [peer, ourVpn, ourMvpn] = [0, 1, 2].map((index) => median(rounds.map((round) => round[index])));
    return { peer, vpn: ourVpn, mvpn: ourMvpn };
  },
  async gobgpd() {
    const vpn = tableOf("vpn-ipv4", vpnRoute);
    return { peer: await vpn(gobgpd(folder)), vpn: await vpn(yangcast("vpn-ipv4")) };
  },
  /** Each route has an UPDATE of its own, which is the hardest case and the same at every size. */
  async scaling() {
    const tenth = await tableOf("ipv4", route, ROUTES / 10, 1)(yangcast("ipv4"));
    return { tenth, whole: await tableOf("ipv4", route, ROUTES, 1)(yangcast("ipv4")) };
  },
};

console.log(JSON.stringify(await MODES[mode]()));
