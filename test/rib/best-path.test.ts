import { expect, test } from "vitest";
import { APP, addPeer, keyOf, lab, route } from "./support.js";

const asPath = (...numbers: number[]) => ({ "as-path": { segments: [{ "as-sequence": numbers }] } });
const med = (value: number) => ({ "multi-exit-disc": { med: value } });
const pref = (value: number) => ({ "local-pref": { pref: value } });
const originator = (address: string) => ({ "originator-id": { originator: address } });
const clusters = (...cluster: string[]) => ({ "cluster-id": { cluster } });

const rankedAddresses = (locRib: any) =>
  Array.from(locRib.ranked(locRib.destinations.find(keyOf(0))), (path: any) => path.source.address);

type Side = { more?: object; role?: string; routerId?: string };

// The loser has the lower address, so it would win if the step under test did nothing.
test.each<[string, Side, Side]>([
  ["the higher LOCAL_PREF", { more: { ...pref(200), ...asPath(1, 2) } }, { more: pref(100) }],
  ["a missing LOCAL_PREF as 100", {}, { more: pref(99) }],
  ["no LOCAL_PREF from an external peer", { more: pref(101) }, { role: "ebgp", more: pref(500) }],
  ["the shorter AS path", { more: { ...asPath(1), origin: { value: "egp" } } }, { more: asPath(1, 2) }],
  ["a set as one hop", { more: { "as-path": { segments: [{ "as-set": [1, 2, 3] }] } } }, { more: asPath(1, 2) }],
  [
    "confederation segments as none",
    { more: { "as-path": { segments: [{ "as-sequence": [7, 8], "yangcast-mvpn:confederation": [null] }] } } },
    { more: asPath(1) },
  ],
  [
    "the lower origin",
    { more: { origin: { value: "egp" }, ...med(9) } },
    { more: { origin: { value: "incomplete" } } },
  ],
  [
    "the lower MED from one AS",
    { more: { ...asPath(1), ...med(1) } },
    { role: "ebgp", more: { ...asPath(1), ...med(2) } },
  ],
  ["a missing MED as 0", {}, { more: med(1) }],
  [
    "no MED between two ASes",
    { role: "ebgp", more: { ...asPath(1), ...med(9) } },
    { more: { ...asPath(2), ...med(1) } },
  ],
  ["the lower BGP identifier, as a number", { routerId: "9.0.0.1" }, { routerId: "100.0.0.1" }],
  ["the originator for the identifier", { more: { ...originator("1.1.1.1"), ...clusters("5.5.5.5") } }, {}],
  [
    "the shorter cluster list",
    { more: { ...originator("1.1.1.1"), ...clusters("5.5.5.5") } },
    { more: { ...originator("1.1.1.1"), ...clusters("5.5.5.5", "6.6.6.6") } },
  ],
])("takes %s", async (_, winner, loser) => {
  const { instance, locRib } = await lab();
  addPeer(instance, "10.0.0.1", loser.role, loser.routerId).announce(0, loser.more);
  addPeer(instance, "10.0.0.2", winner.role, winner.routerId).announce(0, winner.more);
  expect(rankedAddresses(locRib)).toEqual(["10.0.0.2", "10.0.0.1"]);
});

test("takes the lower peer address last", async () => {
  const { instance, locRib } = await lab();
  for (const address of ["10.0.0.10", "10.0.0.8", "::1"]) addPeer(instance, address, "ibgp", "1.1.1.1").announce(0);
  expect(rankedAddresses(locRib)).toEqual(["10.0.0.8", "10.0.0.10", "::1"]);
});

test.each(["abc", "acb", "bac", "bca", "cab", "cba"])("resolves a MED cycle alike in the order %s", async (order) => {
  // In pairs, a beats b and b beats c by identifier, and c beats a by MED.
  const paths: any = {
    a: ["10.0.0.1", { ...asPath(1), ...med(20) }],
    b: ["10.0.0.2", asPath(2)],
    c: ["10.0.0.3", { ...asPath(1), ...med(10) }],
  };
  const { instance, locRib } = await lab();
  const peers = Object.fromEntries(order.split("").map((name) => [name, addPeer(instance, paths[name][0])]));
  for (const name of order) peers[name]!.announce(0, paths[name][1]);
  expect(locRib.bestTo(keyOf(0))!.source.address).toBe("10.0.0.2");
  peers.c!.table.withdraw(keyOf(0), 0);
  expect(locRib.bestTo(keyOf(0))!.source.address).toBe("10.0.0.1");
});

test("an application route wins a tie, and loses to a better path", async () => {
  const { store, instance, locRib } = await lab();
  const { announce } = addPeer(instance, "1.0.0.1", "ebgp");
  announce(0);
  await store.put(APP, "ipv4", route("mine"));
  expect([...locRib]).toEqual([route("mine")]);
  await store.put(APP, "ipv4", route("mine", 0, pref(99)));
  expect(locRib.get("mine")).toBeUndefined();
  expect(locRib.get(keyOf(0))).toMatchObject({ "route-key": keyOf(0) });
});
