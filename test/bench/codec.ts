// Prints a JSON line for the row that is named: milliseconds, the median of rounds that alternate between us and the peer.
import { setTimeout } from "node:timers/promises";
import { decodeMessage, encodeAnnouncements, encodeWithdrawals, ROUTE_FAMILIES } from "../../runtime/bgp/index.js";
import { mixedRoute, mixedUpdate, route as plainRoute, VPN_ROUTES_PER_UPDATE, vpnRoute } from "./workload.js";

const COUNT = 100_000;
const ROUNDS = 15;
/** The collector's threads go on sweeping after `gc` returns. */
const SWEEP_MILLISECONDS = 150;

async function timeOf(work: () => unknown, collects: boolean) {
  if (collects) {
    globalThis.gc!();
    await setTimeout(SWEEP_MILLISECONDS);
  }
  const [usage, start] = [process.cpuUsage(), performance.now()];
  work();
  const { user, system } = process.cpuUsage(usage);
  return { cpu: (user + system) / 1000, wall: performance.now() - start };
}

/** Unless `collects`, each side also pays for the garbage that the other left. */
async function compare(ours: () => unknown, peer: () => unknown, collects = true) {
  const rounds = [];
  while (rounds.length < ROUNDS)
    rounds.push({ ours: await timeOf(ours, collects), peer: await timeOf(peer, collects) });
  const median = (side: string, clock: string) =>
    rounds.map((round) => round[side][clock]).sort((left, right) => left - right)[ROUNDS >> 1];
  const by = (clock: string) => ({ ours: median("ours", clock), peer: median("peer", clock) });
  console.log(JSON.stringify({ cpu: by("cpu"), wall: by("wall") }));
}

const range = (count: number) => Array.from({ length: count }, (_, index) => index);

function decodeAll(messages: Uint8Array[], options?: any) {
  const routes: any[] = [];
  for (const bytes of messages) {
    const message = decodeMessage(bytes, options);
    if (message.type !== "update") continue;
    for (const announced of message.announce) routes.push(announced);
    for (const withdrawn of message.withdraw) routes.push(withdrawn);
  }
  if (routes.length !== COUNT) throw new Error(`Decoded ${routes.length} of ${COUNT} routes.`);
  return routes;
}

function decoding(updates: Uint8Array[], options?: object) {
  const json = JSON.stringify(decodeAll(updates, options));
  return [() => decodeAll(updates, options), () => JSON.parse(json)] as const;
}

function mixedUpdates() {
  return range(COUNT).flatMap((index) => {
    const { family, withdraws, route } = mixedUpdate(index);
    return (withdraws ? encodeWithdrawals : encodeAnnouncements)(family, [route]);
  });
}

function vpnUpdates() {
  return range(COUNT / VPN_ROUTES_PER_UPDATE).flatMap((update) => {
    const routes = range(VPN_ROUTES_PER_UPDATE).map((at) => vpnRoute(update * VPN_ROUTES_PER_UPDATE + at));
    return encodeAnnouncements("vpn-ipv4", routes);
  });
}

function encoding(routeAt: (index: number) => object) {
  const updates = range(COUNT).flatMap((index) => encodeAnnouncements("ipv4", [routeAt(index) as any]));
  const routes = decoding(updates)[1]();
  return [() => encodeAnnouncements("ipv4", routes), () => JSON.stringify(routes)] as const;
}

const ROWS = {
  decode: () => compare(...decoding(mixedUpdates())),
  uncollected: () => compare(...decoding(mixedUpdates()), false),
  vpn: () => compare(...decoding(vpnUpdates(), { families: ROUTE_FAMILIES })),
  encode: () => compare(...encoding(plainRoute)),
  encodeMixed: () => compare(...encoding(mixedRoute)),
};

await ROWS[process.argv[2]]();
