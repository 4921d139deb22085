// Durable POSTs a second from 32 connections: into a table of 100,000 routes, beside the same into an empty one.
import { once } from "node:events";
import { Agent, request } from "node:http";
import { BGP, RIB, ROUTES, withServer } from "./server.js";
import { route } from "./workload.js";

const TABLE_SIZE = 100_000;
const FILL_BATCH = 5000;
const CONNECTIONS = 32;
// Many short rounds in turn, so that a change in the machine's load meets both sides alike.
const POSTS = 1000;
const ROUNDS = 20;
const WARM_UP_ROUNDS = 4;

// With an application peer, each route also passes through the Loc-RIB.
const SPEAKER = {
  bgp: {
    global: { config: { as: 65000, "router-id": "10.1.1.9" } },
    neighbors: { neighbor: [{ "neighbor-address": RIB, config: { "peer-group": "application-peers" } }] },
  },
};

type Send = (method: string, path: string, body: object, type?: string) => Promise<void>;

function withSender(use: (send: Send) => Promise<void>) {
  const agent = new Agent({ keepAlive: true, maxSockets: CONNECTIONS, timeout: 60_000 });
  return withServer(({ url }) =>
    use(async (method, path, body, type = "application/json") => {
      const outgoing = request(url + path, { method, agent, headers: { "content-type": type } });
      const [response] = await once(outgoing.end(JSON.stringify(body)), "response");
      await once(response.resume(), "end");
      if (response.statusCode >= 300) throw new Error(`${method} got status ${response.statusCode}`);
    }).finally(() => agent.destroy()),
  );
}

const range = (first: number, count: number) => Array.from({ length: count }, (_, offset) => first + offset);

/** The seconds that a round of POSTs takes. Its routes are taken out again, so that each meets the same table. */
async function timeRound(send: Send) {
  const indexes = range(TABLE_SIZE, POSTS);
  const waiting = indexes.values();
  const start = performance.now();
  await Promise.all(
    range(0, CONNECTIONS).map(async () => {
      for (const index of waiting) await send("POST", ROUTES, { "mvpn-route": [route(index)] });
    }),
  );
  const seconds = (performance.now() - start) / 1000;
  const edit = indexes.map((index) => ({
    "edit-id": `${index}`,
    operation: "delete",
    target: `/mvpn-route=r${index},0`,
  }));
  await send(
    "PATCH",
    ROUTES,
    { "ietf-yang-patch:yang-patch": { "patch-id": "undo", edit } },
    "application/yang-patch+json",
  );
  return seconds;
}

await withSender((full) =>
  withSender(async (empty) => {
    for (const send of [full, empty]) await send("PUT", BGP, SPEAKER);
    for (let first = 0; first < TABLE_SIZE; first += FILL_BATCH) {
      await full("PATCH", ROUTES, { "mvpn-routes-ipv4": { "mvpn-route": range(first, FILL_BATCH).map(route) } });
    }
    const seconds = [0, 0];
    for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
      for (const [side, send] of [full, empty].entries()) {
        const taken = await timeRound(send);
        if (round >= 0) seconds[side]! += taken;
      }
    }
    const [ours, peer] = seconds.map((total) => Math.round((ROUNDS * POSTS) / total));
    console.log(JSON.stringify({ row: "posts", ours, peer }));
  }),
);
