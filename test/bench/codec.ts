// Prints a JSON line for the row that is named: milliseconds, the median of rounds that alternate between us and the peer.
import { setTimeout } from "node:timers/promises";
import { decodeMessage, encodeAnnouncements, type MvpnRoute } from "../../runtime/bgp/index.js";
import { reflectedRoute, route } from "./workload.js";

const COUNT = 100_000;
const ROUNDS = 15;
/** The collector's threads go on sweeping after `gc` returns. */
const SWEEP_MILLISECONDS = 150;

async function timeOf(work: () => unknown, collects: boolean) {
  if (collects) {
    gc();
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

function decodeAll(messages: Uint8Array[]) {
  const routes: MvpnRoute[] = [];
  for (const bytes of messages) {
    const message = decodeMessage(bytes);
    if (message.type === "update") for (const announced of message.announce) routes.push(announced);
  }
  if (routes.length !== COUNT) throw new Error(`Decoded ${routes.length} of ${COUNT} routes.`);
  return routes;
}

function decoding(routeAt: (index: number) => MvpnRoute) {
  const updates = Array.from({ length: COUNT }, (_, index) => encodeAnnouncements("ipv4", [routeAt(index)])[0]);
  const json = JSON.stringify(decodeAll(updates));
  return [() => decodeAll(updates), () => JSON.parse(json)] as const;
}

function encoding() {
  const routes: MvpnRoute[] = decoding(route)[1]();
  return [() => encodeAnnouncements("ipv4", routes), () => JSON.stringify(routes)] as const;
}

const ROWS = {
  decode: () => compare(...decoding(route)),
  uncollected: () => compare(...decoding(route), false),
  reflected: () => compare(...decoding(reflectedRoute)),
  encode: () => compare(...encoding()),
};

await ROWS[process.argv[2]]();
