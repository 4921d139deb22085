// Prints a JSON line for each row: milliseconds of CPU, the median of rounds that alternate between us and the peer.
import { decodeMessage, encodeAnnouncements, type MvpnRoute } from "../../runtime/bgp/index.js";
import { route } from "./workload.js";

const COUNT = Number(process.argv[2] ?? 100_000);
const ROUNDS = 5;

function cpuTime(work: () => unknown) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function median(times: number[]) {
  return Math.round(times.toSorted((left, right) => left - right)[times.length >> 1]);
}

function compare(row: string, ours: () => unknown, peer: () => unknown) {
  const rounds = Array.from({ length: ROUNDS }, () => [cpuTime(ours), cpuTime(peer)]);
  const [oursTime, peerTime] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  console.log(JSON.stringify({ row, ours: oursTime, peer: peerTime }));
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

const updates = Array.from(
  { length: COUNT },
  (_, index) => encodeAnnouncements("ipv4", [route(index) as MvpnRoute])[0],
);
const json = JSON.stringify(decodeAll(updates));
compare(
  "decode",
  () => decodeAll(updates),
  () => JSON.parse(json),
);

const routes: MvpnRoute[] = JSON.parse(json);
compare(
  "encode",
  () => encodeAnnouncements("ipv4", routes),
  () => JSON.stringify(routes),
);
