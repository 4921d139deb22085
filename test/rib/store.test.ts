import { expect, test, vi } from "vitest";
import { RecordFile } from "../../runtime/rib/disk/record-file.js";
import { RibStore, StoreError } from "../../runtime/rib/index.js";
import { ValidationError } from "../../runtime/yang/data.js";
import { scratch } from "../support/cli.js";
import { APP, config, keysIn, lab, open, RIB, route } from "./support.js";

const createOnly = (entry: any) => (transaction: any) => {
  if (transaction.get(APP, "ipv4", entry["route-key"])) throw new Error("exists");
  transaction.put(APP, "ipv4", entry);
};

test("a route reads back as written, and is nobody else's object", async () => {
  const store = await open();
  const table = store.applicationTable(APP, "ipv4");
  const entry = route("flow1", 0, { "as-path": {} });
  const written = store.put(APP, "ipv4", entry);
  entry.attributes.origin.value = "egp";
  expect(table.size).toBe(0);
  await written;
  table.get("flow1")!.attributes!.origin!.value = "incomplete";
  expect([...table]).toEqual([route("flow1", 0, { "as-path": {} })]);
  expect(store.applicationRibIds()).toEqual([APP]);
  expect([await store.delete(APP, "ipv4", "flow1"), await store.delete(APP, "ipv4", "flow1")]).toEqual([true, false]);
  expect(store.applicationRibIds()).toEqual([]);
});

test.each<[string, any[], string]>([
  ["a bad value", [APP, "ipv4", route("r", 0, { origin: { value: "nowhere" } })], "attributes/origin/value"],
  ["no encoding", [APP, "ipv4", { ...route("r"), attributes: { origin: { value: "igp" } } }], "next"],
  ["no route", [APP, "ipv4", undefined], "mvpn-route"],
  ["a bad family", [APP, "ipv5", route("r")], "family"],
  ["a bad id", ["a\0b", "ipv4", route("r")], "the id"],
])("a put with %s is refused", async (_, [ribId, family, entry], message) => {
  const store = await open();
  const error = await store.put(ribId, family, entry).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ValidationError);
  expect(error.message).toContain(message);
  expect(store.revision()).toBe(0);
});

test("the configuration is validated, holds no routes and cannot be changed in place", async () => {
  const { store } = await lab();
  const set = (tree: any) => store.transact((transaction) => transaction.setConfig(tree));
  await expect(set(config({ [RIB]: ["no address"] }))).rejects.toThrow(ValidationError);
  const table = {
    afi: "bgp-types:ipv4-address-family",
    safi: "bgp-mvpn:mcast-vpn-subsequent-address-family",
    "bgp-mvpn-ipv4:mvpn-routes-ipv4": { "mvpn-route": [route("r")] },
  };
  await expect(set({ "bgp-rib:application-rib": [{ id: APP, tables: [table] }] })).rejects.toThrow("put each one");
  expect(store.config).toMatchObject(config({ [RIB]: [APP] }));
  expect(() =>
    (store.config as any)["openconfig-network-instance:network-instances"]["network-instance"].pop(),
  ).toThrow();
});

test("a batch that fails leaves nothing, and spares those it shares a commit with", async () => {
  const { store, locRib } = await lab();
  const outcomes = await Promise.allSettled([
    store.put(APP, "ipv4", route("before", 1)),
    store.transact((transaction) => {
      transaction.clear(APP, "ipv4");
      transaction.put(APP, "ipv4", route("half", 2));
      transaction.setConfig({});
      transaction.put(APP, "ipv4", { "route-key": "bad" } as any);
    }),
    store.transact((transaction) => [transaction.size(APP, "ipv4"), ...keysIn(transaction.routes(APP, "ipv4"))]),
  ]);
  expect(outcomes).toMatchObject([{ status: "fulfilled" }, { status: "rejected" }, { value: [1, "before"] }]);
  expect(keysIn(locRib)).toEqual(["before"]);
});

test("listeners hear of a batch only when all of it is in place", async () => {
  const store = await open();
  const heard: unknown[] = [];
  const stop = store.subscribe(({ table, routeKey }) =>
    heard.push([table, routeKey, store.instance(RIB)?.locRib("ipv4").size]),
  );
  store.onConfig((tree) => heard.push(Object.keys(tree)));
  await store.transact((transaction) => {
    transaction.put(APP, "ipv4", route("a"));
    transaction.setConfig(config({ [RIB]: [APP] }));
  });
  await store.put(APP, "ipv4", route("a"));
  stop();
  await store.delete(APP, "ipv4", "a");
  expect(heard).toEqual([
    ["application-rib", "a", 1],
    ["loc-rib", "a", 1],
    ["openconfig-network-instance:network-instances"],
  ]);
});

test("of concurrent conditional writes exactly one wins", async () => {
  const store = await open();
  const created = await Promise.allSettled([0, 1, 2].map((index) => store.transact(createOnly(route("one", index)))));
  expect(created.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);

  const seen = store.revision(APP, "ipv4");
  const clearIfUnchanged = () =>
    store.transact((transaction) => transaction.revision(APP, "ipv4") === seen && !transaction.clear(APP, "ipv4"));
  await store.put("other", "ipv4", route("elsewhere"));
  expect(await Promise.all([clearIfUnchanged(), clearIfUnchanged()])).toEqual([true, false]);
  expect(store.revision(APP)).toBeGreaterThan(seen);
});

test("a transaction cannot be async or outlive its turn", async () => {
  const store = await open();
  const slow = store.transact(async (transaction) => transaction.put(APP, "ipv4", route("early")));
  await expect(slow).rejects.toThrow("cannot be async");
  const kept = await store.transact((transaction) => transaction);
  expect(() => kept.put(APP, "ipv4", route("late"))).toThrow("has ended");
  expect(store.applicationRibIds()).toEqual([]);
});

test("concurrent writes share a commit, whose size is theirs and not the table's", async () => {
  const store = await open(scratch());
  const sizes: number[] = [];
  const commit = vi.spyOn(RecordFile.prototype, "commit").mockImplementation(async (records) => {
    sizes.push([...records].length);
  });
  await Promise.all(Array.from({ length: 50 }, (_, index) => store.put(APP, "ipv4", route(`r${index}`, index))));
  await store.put(APP, "ipv4", route("last", 50));
  expect(sizes).toEqual([51, 2]);
  commit.mockRestore();
});

test("a failed commit is never seen, not even as the reason to refuse another write", async () => {
  const store = await open(scratch());
  const heard = vi.fn();
  store.subscribe(heard);
  const commit = vi.spyOn(RecordFile.prototype, "commit").mockImplementationOnce(() => {
    throw new StoreError("disk-full", "full");
  });
  const outcomes = await Promise.allSettled([0, 1].map(() => store.transact(createOnly(route("one")))));
  expect(outcomes).toMatchObject([{ reason: { code: "disk-full" } }, { reason: { code: "disk-full" } }]);
  expect(store.applicationTable(APP, "ipv4").size).toBe(0);
  expect(heard).not.toHaveBeenCalled();
  await store.transact(createOnly(route("one")));
  commit.mockRestore();
});

test("a folder that is given the wrong way is refused, not ignored", async () => {
  await expect(RibStore.open("data" as any)).rejects.toThrow("Give the folder as { folder }");
  await expect(RibStore.open({ data: "data" } as any)).rejects.toThrow('"data" has no meaning here; write "folder"');
  await (await RibStore.open({ data: undefined, owner: "me" } as any)).close();
});

test("an unknown family or condition is refused, not read as empty or as absent", async () => {
  const { store, instance, locRib } = await lab();
  const family = "v4" as any;
  const reads = [
    () => store.applicationTable(APP, family),
    () => store.revision(APP, family),
    () => instance.locRib(family),
    () => instance.peers()[0].adjRibIn(family),
  ];
  for (const read of reads) expect(read).toThrow('The family must be "ipv4" or "ipv6"');
  await expect(store.delete(APP, family, "a")).rejects.toThrow(RangeError);
  expect(() => locRib.query({ rd: "0:1:1" } as any)).toThrow('write "routeDistinguisher"');
  expect(() => locRib.query({ "route-target": "1:1" } as any)).toThrow('write "routeTarget"');
});
