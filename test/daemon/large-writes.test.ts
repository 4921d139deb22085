import { setImmediate as nextTurn } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { FAMILY } from "../../runtime/bgp/families.js";
import { SMALL_BODY_BYTES } from "../../runtime/restconf/server/http/uploads.js";
import { mixedRoute, route } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import {
  BGP,
  JSON_TYPE,
  RIB,
  ROUTES,
  routeBody,
  SPEAKER,
  serveProcess,
  tableBody,
  testServer,
} from "../support/server.js";

const PATCH_TYPE = "application/yang-patch+json";
const routes = (first: number, count: number) => Array.from({ length: count }, (_, index) => route(first + index));
const pref = (index: number, value: number) => ({
  "route-key": `r${index}`,
  "path-id": 0,
  attributes: { "local-pref": { pref: value } },
});
const patch = (...edits: object[]) => ({
  "ietf-yang-patch:yang-patch": {
    "patch-id": "p",
    edit: edits.map((edit, index) => ({ "edit-id": `${index}`, ...edit })),
  },
});

it("gives the same results on the worker thread as for a small body", async () => {
  const requests: [number, string, string, object, object?][] = [
    [201, "PUT", BGP, SPEAKER],
    [201, "PUT", ROUTES, tableBody(...routes(0, 4))],
    [201, "POST", ROUTES, routeBody(route(4))],
    [409, "POST", ROUTES, routeBody(route(4))],
    [204, "PATCH", ROUTES, tableBody(pref(1, 7), route(5))],
    [400, "PATCH", ROUTES, tableBody(route(6), pref(7, 7))],
    [204, "PATCH", `${ROUTES}/mvpn-route=r2,0`, routeBody(pref(2, 8))],
    [412, "PUT", ROUTES, tableBody(route(9)), { "if-match": '"old"' }],
    [400, "PUT", ROUTES, { "no-such": 1 }],
    [
      200,
      "PATCH",
      ROUTES,
      patch(
        { operation: "delete", target: "/mvpn-route=r0,0" },
        { operation: "merge", target: "/", value: tableBody(pref(3, 9)) },
      ),
      { "content-type": PATCH_TYPE },
    ],
    [404, "PATCH", ROUTES, patch({ operation: "delete", target: "/mvpn-route=r0,0" }), { "content-type": PATCH_TYPE }],
    [400, "PATCH", ROUTES, patch({ operation: "create", target: "/no-such" }), { "content-type": PATCH_TYPE }],
    [204, "PUT", ROUTES, tableBody(route(3), route(8))],
  ];
  const run = async (padding: string) => {
    const { send } = await testServer();
    const results: object[] = [];
    for (const [expected, method, path, body, headers] of requests) {
      const response = await send(method, path, JSON.stringify(body) + padding, {
        "content-type": JSON_TYPE,
        ...headers,
      });
      expect([method, response.status]).toEqual([method, expected]);
      results.push([response.text, response.headers.get("location"), (await send("GET", "/rests/data")).text]);
    }
    return results;
  };
  expect(await run(" ".repeat(SMALL_BODY_BYTES))).toEqual(await run(""));
});

describe("a write of many routes", () => {
  const COUNT = 1000;

  it("shows at one instant, reaches the Loc-RIB over many turns, and is durable", async () => {
    // Each step takes a tenth of a millisecond, however fast the machine is.
    let now = 0;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 0.1));
    onTestFinished(() => clock.mockRestore());
    const data = scratch();
    const { send, store, close } = await testServer({ data });
    await send("PUT", BGP, SPEAKER);
    await send("PUT", ROUTES, tableBody(...routes(0, 10)));
    const [table, locRib] = [store.applicationTable("10.1.1.1", "ipv4"), store.instance("pe")!.locRib("ipv4")];
    const watch = async (write: Promise<{ status: number }>) => {
      const seen = { table: new Set<string>(), locRib: new Set<number>(), listed: 0, status: 0 };
      void write.then(({ status }) => (seen.status = status));
      do {
        await nextTurn();
        seen.table.add([table.size, Boolean(table.get("r0")), Boolean(table.get(`r${COUNT}`))].join());
        if (seen.locRib.add(locRib.size).size === 2) seen.listed ||= [...table].length;
      } while (seen.status === 0);
      return { ...seen, table: [...seen.table], isSliced: seen.locRib.size > 2 };
    };
    expect(await watch(send("PUT", ROUTES, tableBody(...routes(1, COUNT))))).toMatchObject({
      status: 204,
      table: ["10,true,false", `${COUNT},false,true`],
      listed: COUNT,
      isSliced: true,
    });
    expect(await watch(send("DELETE", BGP))).toMatchObject({ status: 204, isSliced: true });
    expect(locRib.size).toBe(0);
    await close();
    const second = await testServer({ data });
    expect([...second.store.applicationTable("10.1.1.1", "ipv4")]).toEqual(routes(1, COUNT));
  });

  it("leaves no trace when its last route is refused, and the writes around it stand", async () => {
    const { send, store } = await testServer();
    await send("PUT", ROUTES, tableBody(route(0)));
    const statuses = await Promise.all([
      store.put("10.1.1.1", "ipv4", route(9000)),
      send("PATCH", ROUTES, tableBody(...routes(1, 1000), pref(5000, 1))).then(({ status }) => status),
      send("POST", ROUTES, routeBody(route(9001))).then(({ status }) => status),
    ]);
    expect(statuses).toEqual([undefined, 400, 201]);
    expect([...store.applicationTable("10.1.1.1", "ipv4")]).toEqual([route(0), route(9000), route(9001)]);
  });
});

it("refuses a configuration past its limit, and lets one that is past it shrink", async () => {
  const { send, store } = await testServer({ maxConfigBytes: 100 });
  expect(await send("PUT", BGP, SPEAKER)).toMatchObject({ status: 413, tag: "too-big" });
  expect((await send("PUT", RIB, { "application-rib": [{ id: "10.1.1.1" }] })).status).toBe(201);
  const many = Array.from({ length: 20 }, (_, index) => ({ id: `${index}` }));
  await store.transact((transaction) => transaction.setConfig({ "bgp-rib:application-rib": many }));
  expect((await send("DELETE", "/rests/data/bgp-rib:application-rib=7")).status).toBe(204);
  expect((await send("PUT", RIB, { "application-rib": [{ id: "10.1.1.1" }] })).status).toBe(413);
});

it("stops at the error cap, so that millions of errors fit in a small heap", async () => {
  const { send } = await serveProcess(["--memory"], { env: { NODE_OPTIONS: "--max-old-space-size=256" } });
  const withCommunities = (entry: string, count: number) =>
    JSON.stringify(
      routeBody({ ...route(0), attributes: { ...route(0).attributes, "extended-communities": ["@"] } }),
    ).replace('"@"', Array(count).fill(entry).join());
  for (const body of [withCommunities("{}", 2_000_000), withCommunities('{"x":1}', 750_000)]) {
    const { status, json } = await send("POST", ROUTES, body, { "content-type": JSON_TYPE });
    expect(status).toBe(400);
    expect(json["ietf-restconf:errors"].error.length).toBeLessThanOrEqual(100);
  }
  expect((await send("POST", ROUTES, routeBody(route(0)))).status).toBe(201);
});

it("allows one neighbor for each 512 bytes of the configuration's limit", async () => {
  const { send } = await testServer({ maxConfigBytes: 3 * 512 });
  await send("PUT", BGP, SPEAKER);
  const add = (address: string) => send("POST", `${BGP}/neighbors`, { neighbor: [{ "neighbor-address": address }] });
  expect((await add("127.0.0.8")).status).toBe(201);
  expect(await add("127.0.0.9")).toMatchObject({ status: 413, text: expect.stringContaining("the limit is 3") });
});

it("validates a small change to a large configuration, routes and all", async () => {
  const { send, store } = await testServer();
  const many = Array.from({ length: 12_000 }, (_, index) => ({ id: `${index}` }));
  await store.transact((transaction) => transaction.setConfig({ "bgp-rib:application-rib": many }));
  await store.put("10.1.1.1", "ipv4", route(0));
  expect((await send("PATCH", ROUTES, tableBody(pref(0, 7)))).status).toBe(204);
  expect((await send("PUT", BGP, SPEAKER)).status).toBe(201);
  expect((await send("DELETE", `${BGP}/global/config/as`)).status).toBe(400);
  expect(store.instance("pe")!.locRib("ipv4").get("r0")?.attributes?.["local-pref"]).toEqual({ pref: 7 });
});

it.each(["json", "xml"])("stores a PUT's routes in %s as the store's own check would", async (encoding) => {
  const [written, checked] = [await testServer(), await testServer()];
  const mixed = Array.from({ length: 150 }, (_, index) => mixedRoute(index, "ipv4"));
  await checked.store.transact((transaction) => mixed.forEach((each) => transaction.put("10.1.1.1", "ipv4", each)));
  const type = `application/${encoding}`;
  const { text } = await checked.send("GET", ROUTES, undefined, { accept: type });
  expect((await written.send("PUT", ROUTES, text, { "content-type": type })).status).toBe(201);
  expect((await written.send("GET", ROUTES)).json).toEqual((await checked.send("GET", ROUTES)).json);
  const { attributes: _, ...bare } = route(0);
  const statuses = await Promise.all([
    written.send("PUT", ROUTES, tableBody(bare)),
    written.send("PUT", `${ROUTES}/mvpn-route=r0,0`, routeBody(bare)),
    written.send("PUT", `${ROUTES}/mvpn-route=absent,0/attributes`, { attributes: route(0).attributes }),
    written.send("POST", RIB.replace("10.1.1.1", "2"), { tables: [{ ...FAMILY.ipv4.tableKeys, ...tableBody(bare) }] }),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([400, 400, 400, 400]);
});
