import { expect, test } from "vitest";
import { APP, addPeer, config, configure, drain, keyOf, keysIn, lab, open, RIB, route } from "./support.js";

test("an application route is in the Loc-RIB for as long as its application peer exists", async () => {
  const store = await open();
  await store.put(APP, "ipv4", route("flow1"));
  await store.transact((transaction) => transaction.setConfig(config({ one: [] }, [{ "neighbor-address": APP }])));
  expect(store.instance("one")!.locRib("ipv4").size).toBe(0);

  await configure(store, { one: [APP], two: [APP] });
  for (const instance of store.instances()) expect([...instance.locRib("ipv4")]).toEqual([route("flow1")]);
  const peer = store.instance("two")!.peer(`bgp://${APP}`)!;
  expect(peer.role).toBe("internal");
  expect(keysIn(peer.effectiveRibIn("ipv4"))).toEqual(["flow1"]);

  const changes: string[] = [];
  store.subscribe(({ ribId, action, routeKey }) => changes.push(`${ribId} ${action} ${routeKey}`));
  await configure(store, { one: [] });
  expect(changes).toEqual(["two delete flow1", "one delete flow1"]);
  expect(store.instance("two")).toBeUndefined();
  expect(store.instance("one")!.peers()).toEqual([]);
  expect(store.applicationTable(APP, "ipv4").size).toBe(1);
});

test("the families are apart, and one with routes is listed though not configured", async () => {
  const { store, instance } = await lab();
  expect(instance.families).toEqual(["ipv4"]);
  await store.put(APP, "ipv6", route("six"));
  expect(instance.families).toEqual(["ipv4", "ipv6"]);
  expect([instance.locRib("ipv4").size, instance.locRib("ipv6").size]).toEqual([0, 1]);
});

test("of two routes with one key, the second is listed by its NLRI until the first goes", async () => {
  const { store, locRib } = await lab();
  await configure(store, { [RIB]: [APP, "10.0.0.10"] });
  await store.put("10.0.0.10", "ipv4", route("flow", 2));
  await store.put(APP, "ipv4", route("flow", 1));
  expect(locRib.get("flow")).toEqual(route("flow", 1));
  expect(locRib.get(keyOf(2))).toEqual(route(keyOf(2), 2));
  await store.delete(APP, "ipv4", "flow");
  expect([...locRib]).toEqual([route("flow", 2)]);
});

test("a path that is not accepted is in adj-rib-in only", async () => {
  const { instance, locRib } = await lab();
  const { peer, announce } = addPeer(instance, "10.0.0.1");
  announce(0, {}, 7);
  announce(0, {}, 8, false);
  expect(Array.from(peer.adjRibIn("ipv4"), (entry: any) => entry["path-id"])).toEqual([7, 8]);
  expect(peer.effectiveRibIn("ipv4").size).toBe(1);
  expect(peer.effectiveRibIn("ipv4").get(keyOf(0), 8)).toBeUndefined();
  expect(locRib.get(keyOf(0), 7)).toMatchObject(route(keyOf(0), 0, {}, 7));
  expect(locRib.get(keyOf(0), 0)).toBeUndefined();
});

test("a new import policy applies to the paths already there, and stale ones stay stale", async () => {
  const { instance, locRib } = await lab();
  const { table, announce } = addPeer(instance, "10.0.0.1");
  announce(0);
  announce(1, { "local-pref": { pref: 7 } }, 0, false);
  table.markStale();
  drain(table.reconsider((set: any) => set.metrics.localPref === 7));
  expect([keysIn(locRib), table.acceptedSize]).toEqual([[keyOf(1)], 1]);
  drain(table.dropStale());
  expect([locRib.size, instance.attributes.size]).toEqual([0, 0]);
});

test("equal attributes are stored once, and freed with their last route", async () => {
  const { store, instance, locRib } = await lab();
  const { peer, announce } = addPeer(instance, "10.0.0.1");
  for (const destination of [0, 1, 2]) announce(destination);
  await store.put(APP, "ipv4", route("mine", 3));
  peer.adjRibOut("ipv4").set(locRib.destinations.find(keyOf(3))!, 0, locRib.bestTo(keyOf(3))!.attributes, undefined);
  expect(instance.attributes.size).toBe(1);
  await store.delete(APP, "ipv4", "mine");
  drain(peer.remove());
  expect([instance.attributes.size, locRib.destinations.size]).toEqual([0, 0]);
});

test("a stale path that is announced again stays, and bothers nobody", async () => {
  const { instance, locRib } = await lab();
  const { table, announce } = addPeer(instance, "10.0.0.1");
  announce(0);
  announce(1);
  const seen: unknown[] = [];
  locRib.watch((destination, bestChanged) => seen.push([locRib.destinations.nlriOf(destination), bestChanged]));
  table.markStale();
  announce(1);
  expect(locRib.size).toBe(2);
  drain(table.dropStale());
  expect(keysIn(locRib)).toEqual([keyOf(1)]);
  expect(seen).toEqual([[keyOf(0), true]]);
});

test("a peer can come back while its old routes are still going", async () => {
  const { instance, locRib } = await lab();
  const old = addPeer(instance, "10.0.0.1");
  old.announce(0);
  old.announce(1);
  expect(() => addPeer(instance, "10.0.0.1")).toThrow("has a peer bgp://10.0.0.1 already");
  const steps = old.peer.remove();
  const fresh = addPeer(instance, "10.0.0.1");
  fresh.announce(0);
  expect(locRib.bestTo(keyOf(0))!.source).toBe(fresh.peer.source);
  expect(drain(steps)).toBe(2);
  expect(keysIn(locRib)).toEqual([keyOf(0)]);
  expect(instance.peer("bgp://10.0.0.1")).toBe(fresh.peer);
});

test("adj-rib-out lists a route under its key in the Loc-RIB", async () => {
  const { store, instance, locRib } = await lab();
  await store.put(APP, "ipv4", route("flow1"));
  const out = addPeer(instance, "10.0.0.1").peer.adjRibOut("ipv4");
  const destination = locRib.destinations.find(keyOf(0))!;
  for (const pathId of [0, 2]) out.set(destination, pathId, locRib.best(destination)!.attributes, undefined);
  expect(keysIn(out)).toEqual(["flow1", keyOf(0)]);
  expect(out.get("flow1")).toMatchObject(route("flow1"));
  expect(out.get(keyOf(0))).toBeUndefined();
  out.delete(destination, 0);
  out.delete(destination, 0);
  expect([out.size, out.pathIds(destination)]).toEqual([1, [2]]);
});

test("an iteration shows the table as it was when it began", async () => {
  const { store, locRib } = await lab();
  await Promise.all([0, 1, 2].map((index) => store.put(APP, "ipv4", route(`r${index}`, index))));
  const seen: string[] = [];
  for (const entry of locRib) {
    seen.push(entry["route-key"]);
    await store.delete(APP, "ipv4", "r2");
    await store.put(APP, "ipv4", route(`new${seen.length}`, 10 + seen.length));
  }
  expect(seen).toEqual(["r0", "r1", "r2"]);
});
