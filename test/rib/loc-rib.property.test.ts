import fc from "fast-check";
import { expect, test } from "vitest";
import { RibStore } from "../../runtime/rib/store.js";
import { addPeer, configure, drain, keyOf, RIB, route } from "./support.js";

const PEERS = [
  { address: "10.0.0.1", role: "ibgp", routerId: "10.9.0.3" },
  { address: "10.0.0.2", role: "rr-client", routerId: "10.9.0.1" },
  { address: "10.0.0.3", role: "ebgp", routerId: "10.9.0.2" },
  { address: "10.0.0.10", role: "ebgp", routerId: "10.9.0.2" },
];
const APPS = ["10.1.0.1", "10.1.0.2"];
const ORIGINS = ["igp", "egp"];
const below = (count: number) => fc.nat(count - 1);
const rarely = <T>(usual: T, ...others: T[]) => fc.constantFrom(usual, usual, usual, usual, ...others);

const traits = fc.record({
  pref: rarely(100, 200),
  asPath: fc.constantFrom([1], [1], [2], [2], [1, 3]),
  origin: rarely(0, 1),
  med: below(3),
  originator: rarely<string | undefined>(undefined, "10.9.0.2"),
  clusters: rarely(0, 1),
});
const place = { destination: below(3), pathId: below(2) };
const peer = below(PEERS.length);
// Keys that two application RIBs share, and one that is the key of a received route.
const appRoute = { app: fc.constantFrom(...APPS), key: fc.constantFrom("a", "b", keyOf(0)), ...place };
const command = (name: string, fields: object, weight = 1) => ({
  weight,
  arbitrary: fc.record({ name: fc.constant(name), ...fields }),
});
const commands = fc.array(
  fc.oneof(
    command("announce", { peer, ...place, traits, accepted: rarely(true, false) }, 8),
    command("withdraw", { peer, ...place }, 2),
    command("markStale", { peer }),
    command("dropStale", { peer }),
    command("reconnect", { peer }),
    command("put", { ...appRoute, traits }, 5),
    command("delete", appRoute, 2),
    command("configure", { apps: fc.subarray(APPS) }),
  ),
  { maxLength: 40, size: "max" },
);

/** Each path carries its number as a community, so that the winner can be told from the outside. */
function attributesOf({ pref, asPath, origin, med, originator, clusters }: any, mark: number) {
  return {
    origin: { value: ORIGINS[origin] },
    "as-path": { segments: [{ "as-sequence": asPath }] },
    "local-pref": { pref },
    "multi-exit-disc": { med },
    communities: [{ "as-number": 1, semantics: mark }],
    ...(originator && { "originator-id": { originator } }),
    ...(clusters > 0 && { "cluster-id": { cluster: ["10.8.0.1"] } }),
  };
}

const markOf = (entry: any) => entry.attributes.communities[0].semantics;
const number = (address: string) => address.split(".").reduce((sum, octet) => sum * 256 + Number(octet), 0);

/** The decision process as RFC 4271 words it: each step removes paths from consideration. */
function decide(candidates: any[]) {
  let left = candidates;
  const keepLowest = (measure: (path: any) => any) => {
    left = left.filter((path) => !left.some((other) => measure(other) < measure(path)));
  };
  keepLowest((path) => (path.role === "ebgp" ? -100 : -path.pref));
  keepLowest((path) => path.asPath.length);
  keepLowest((path) => path.origin);
  left = left.filter((path) => !left.some((other) => other.asPath[0] === path.asPath[0] && other.med < path.med));
  keepLowest((path) => path.role !== "application");
  keepLowest((path) => path.role !== "ebgp");
  keepLowest((path) => number(path.originator ?? path.routerId));
  keepLowest((path) => path.clusters);
  keepLowest((path) => number(path.address));
  keepLowest((path) => path.pathId);
  keepLowest((path) => path.key);
  return left;
}

async function setUp() {
  const store = await RibStore.open();
  await configure(store, { [RIB]: APPS });
  const instance = store.instance(RIB)!;
  const connect = ({ address, role, routerId }: any) => addPeer(instance, address, role, routerId);
  const peers = PEERS.map(connect);
  const model = { paths: new Map<string, any>(), apps: APPS };
  const remove = (isGone: (path: any) => boolean) => {
    for (const [id, path] of model.paths) if (isGone(path)) model.paths.delete(id);
  };
  const receivedId = (step: any) => `${step.peer} ${step.destination} ${step.pathId}`;
  const writtenId = (step: any) => `${step.app} ${step.key} ${step.pathId}`;
  const actions: Record<string, (step: any, mark: number) => unknown> = {
    announce(step, mark) {
      model.paths.set(receivedId(step), { ...step, ...step.traits, ...PEERS[step.peer], mark });
      peers[step.peer]!.announce(step.destination, attributesOf(step.traits, mark), step.pathId, step.accepted);
    },
    withdraw(step) {
      model.paths.delete(receivedId(step));
      peers[step.peer]!.table.withdraw(keyOf(step.destination), step.pathId);
    },
    markStale(step) {
      for (const path of model.paths.values()) if (path.peer === step.peer) path.stale = true;
      peers[step.peer]!.table.markStale();
    },
    dropStale(step) {
      remove((path) => path.peer === step.peer && path.stale);
      drain(peers[step.peer]!.table.dropStale());
    },
    reconnect(step) {
      remove((path) => path.peer === step.peer);
      drain(peers[step.peer]!.peer.remove());
      peers[step.peer] = connect(PEERS[step.peer]);
    },
    put(step, mark) {
      const source = { role: "application", address: step.app, routerId: step.app };
      model.paths.set(writtenId(step), { ...step, ...step.traits, ...source, mark });
      return store.put(
        step.app,
        "ipv4",
        route(step.key, step.destination, attributesOf(step.traits, mark), step.pathId),
      );
    },
    delete(step) {
      model.paths.delete(writtenId(step));
      return store.delete(step.app, "ipv4", step.key, step.pathId);
    },
    configure(step) {
      model.apps = step.apps;
      return configure(store, { [RIB]: step.apps });
    },
  };
  return { store, instance, model, actions };
}

test("the Loc-RIB, and a mirror fed by its events, equal a recomputation after every step", async () => {
  const property = fc.asyncProperty(commands, async (steps: any[]) => {
    const { store, instance, model, actions } = await setUp();
    const locRib = instance.locRib("ipv4");
    const mirror = new Map<string, number>();
    store.subscribe(({ table, action, routeKey, pathId, route }) => {
      if (table !== "loc-rib") return;
      if (action === "put") mirror.set(`${routeKey} ${pathId}`, markOf(route));
      else mirror.delete(`${routeKey} ${pathId}`);
    });
    for (const [mark, step] of steps.entries()) {
      await actions[step.name]!(step, mark);
      const usable = [...model.paths.values()].filter((path) => path.accepted ?? model.apps.includes(path.app));
      const expected = [0, 1, 2].flatMap((to) => decide(usable.filter((path) => path.destination === to)));
      const routes = [...locRib];
      const listed = new Map(routes.map((entry) => [`${entry["route-key"]} ${entry["path-id"]}`, markOf(entry)]));
      expect(new Set(listed.values())).toEqual(new Set(expected.map((path) => path.mark)));
      expect(locRib.size).toBe(expected.length);
      expect(mirror).toEqual(listed);
      expect(routes.map((entry) => locRib.get(entry["route-key"], entry["path-id"]))).toEqual(routes);
      expect(instance.attributes.size).toBe(model.paths.size);
      const held = [...model.paths.values()].filter((path) => !path.app || model.apps.includes(path.app));
      expect(locRib.destinations.size).toBe(new Set(held.map((path) => path.destination)).size);
    }
  });
  await fc.assert(property, { seed: 4271, numRuns: 150 });
});
