import { describe, expect, it, vi } from "vitest";
import { route } from "../../bench/workload.js";
import {
  BGP,
  LOC_RIB,
  ODL,
  RIB,
  ROUTES,
  routeBody,
  SAFI,
  SPEAKER,
  TABLE,
  tableBody,
  testServer,
} from "../../support/server.js";

const R0 = `${ROUTES}/mvpn-route=r0,0`;
const TABLE_PATH =
  "/bgp-rib:application-rib[id='10.1.1.1']/tables[afi='bgp-types:ipv4-address-family']" +
  `[safi='${SAFI}']/bgp-mvpn-ipv4:mvpn-routes-ipv4`;

async function withRoutes(count: number) {
  const server = await testServer();
  const routes = Array.from({ length: count }, (_, index) => route(index));
  expect((await server.send("PUT", ROUTES, tableBody(...routes))).status).toBe(201);
  const table = server.store.applicationTable("10.1.1.1", "ipv4");
  return { ...server, table, keys: () => [...table].map((each) => each["route-key"]).sort() };
}

describe("RFC 8040 methods", () => {
  it("creates a route with its ancestors, and says where", async () => {
    const { send, url } = await testServer();
    const created = await send("POST", ROUTES, routeBody(route(0)));
    expect(created.status).toBe(201);
    const location = created.headers.get("location")!;
    expect(decodeURIComponent(location)).toBe(url + R0);
    expect((await send("GET", location.slice(url.length))).json).toEqual(routeBody(route(0)));
    expect((await send("GET", `${RIB}/id`)).json).toEqual({ "bgp-rib:id": "10.1.1.1" });
    expect((await send("GET", R0.replace("/rests/", "/restconf/"))).status).toBe(200);
  });

  it("refuses a duplicate, with tag and path", async () => {
    const { send } = await withRoutes(1);
    expect(await send("POST", ROUTES, routeBody(route(0)))).toMatchObject({
      status: 409,
      error: { "error-tag": "data-exists", "error-path": `${TABLE_PATH}/mvpn-route[route-key='r0'][path-id='0']` },
    });
  });

  it("tells a PUT that creates from one that replaces", async () => {
    const { send, table } = await withRoutes(0);
    expect((await send("PUT", R0, routeBody(route(0)))).status).toBe(201);
    const other = { ...route(4), "route-key": "r0" };
    expect((await send("PUT", R0, routeBody(other))).status).toBe(204);
    expect(table.get("r0")).toEqual(other);
  });

  it("answers 404 for what is not there, and PATCH creates no entry", async () => {
    const { send, table } = await withRoutes(0);
    expect(await send("GET", R0)).toMatchObject({ status: 404, tag: "invalid-value" });
    expect(await send("DELETE", R0)).toMatchObject({ status: 404, tag: "data-missing" });
    expect(await send("PATCH", R0, routeBody(route(0)))).toMatchObject({ status: 404, tag: "data-missing" });
    expect(await send("GET", "/elsewhere")).toMatchObject({ status: 404 });
    expect(table.size).toBe(0);
  });

  it("keeps a table after its last route", async () => {
    const { send } = await withRoutes(1);
    expect((await send("DELETE", R0)).status).toBe(204);
    expect((await send("GET", ROUTES)).json).toEqual({ "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} });
    await send("PUT", BGP, SPEAKER);
    expect((await send("GET", LOC_RIB)).json).toEqual({ "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} });
  });

  it.each(["a/b+c==", "x,y=z", "100% ?#&", "é 😀", 'it\'s "both"', "a\r\nSet-Cookie: b", "<i>&amp;</i>"])(
    "takes the key %j in both URL styles",
    async (key) => {
      const { send, url } = await testServer({ port: 0 });
      const draft = `/restconf/config/bgp-rib:application-rib/b/tables/bgp-types:ipv4-address-family/${SAFI}/bgp-mvpn-ipv4:mvpn-routes-ipv4`;
      for (const table of [ROUTES, draft]) {
        const body = routeBody({ ...route(0), "route-key": key });
        const path = (await send("POST", table, body)).headers.get("location")!.slice(url.length);
        expect((await send("GET", path)).json).toEqual(body);
        const asXml = await send("GET", path, undefined, { accept: "application/xml" });
        expect((await send("POST", table, asXml.text)).status).toBe(409);
        expect((await send("DELETE", path)).status).toBeLessThan(300);
      }
    },
  );

  it("takes a plus sign in a URL as itself", async () => {
    const { send } = await testServer();
    await send("POST", ROUTES, routeBody({ ...route(0), "route-key": "a+b=" }));
    expect((await send("GET", `${ROUTES}/mvpn-route=a+b=,0`)).status).toBe(200);
  });

  it("lists the methods of each kind of resource", async () => {
    const { send } = await testServer();
    const allowed = async (path: string) => (await send("OPTIONS", path)).headers.get("allow");
    expect(await allowed(R0)).toBe("GET, HEAD, OPTIONS, POST, PUT, PATCH, DELETE");
    expect(await allowed(`${R0}/attributes/origin/value`)).toBe("GET, HEAD, OPTIONS, PUT, PATCH, DELETE");
    expect(await allowed("/rests/data")).toBe("GET, HEAD, OPTIONS, POST, PUT, PATCH");
    expect(await allowed(LOC_RIB)).toBe("GET, HEAD, OPTIONS");
    expect((await send("OPTIONS", R0)).headers.get("accept-patch")).toContain("application/yang-patch+json");
    for (const path of [LOC_RIB, "/restconf/operational/bgp-rib:application-rib/a", "/rests/data", "/restconf"]) {
      const refused = await send("DELETE", path);
      expect(refused).toMatchObject({ status: 405, tag: "operation-not-supported" });
      expect(refused.headers.get("allow")).toContain("GET");
    }
  });

  it("answers HEAD as GET, without the body", async () => {
    const { send } = await testServer({ port: 0 });
    await send("POST", ROUTES, routeBody(route(0)));
    const [head, get] = [await send("HEAD", R0), await send("GET", R0)];
    expect(head).toMatchObject({ status: 200, text: "" });
    expect(head.headers.get("content-length")).toBe(String(get.text.length));
    expect(head.headers.get("etag")).toBe(get.headers.get("etag"));
  });

  it("gives all entries of a list in JSON, but not in XML, which has one root", async () => {
    const { send } = await withRoutes(2);
    expect((await send("GET", `${ROUTES}/mvpn-route`)).json).toEqual(routeBody(route(0), route(1)));
    expect((await send("GET", `${ROUTES}/mvpn-route`, undefined, { accept: "application/xml" })).status).toBe(400);
  });

  it("gives the default of a leaf that is asked for by name", async () => {
    const { send } = await withRoutes(1);
    expect((await send("GET", `${TABLE}/attributes/uptodate`)).json).toEqual({ "bgp-rib:uptodate": false });
    expect((await send("GET", `${TABLE.replace("10.1.1.1", "none")}/attributes/uptodate`)).status).toBe(404);
  });
});

describe("writes at each level", () => {
  it("edits inside a route", async () => {
    const { send, table } = await withRoutes(1);
    const community = { transitive: true, "source-as-extended-community": { "global-administrator": 7 } };
    expect((await send("PUT", `${R0}/attributes/local-pref/pref`, { "bgp-mvpn-ipv4:pref": 7 })).status).toBe(204);
    expect((await send("PUT", `${R0}/attributes/multi-exit-disc/med`, { "bgp-mvpn-ipv4:med": 3 })).status).toBe(201);
    expect((await send("POST", `${R0}/attributes`, { "extended-communities": [community] })).status).toBe(201);
    expect((await send("DELETE", `${R0}/attributes/pmsi-tunnel`)).status).toBe(204);
    const { "pmsi-tunnel": _, ...before } = route(0).attributes;
    expect(table.get("r0")!.attributes).toEqual({
      ...before,
      "local-pref": { pref: 7 },
      "multi-exit-disc": { med: 3 },
      "extended-communities": [...before["extended-communities"], community],
    });
  });

  it("drops the other case of a choice", async () => {
    const { send, table } = await withRoutes(1);
    const { "inter-as-i-pmsi-a-d": inter } = route(1);
    const replication = { "ingress-replication": { "receiving-endpoint-address": "10.0.0.3" } };
    expect((await send("POST", R0, { "inter-as-i-pmsi-a-d": inter })).status).toBe(201);
    const patch = { "route-key": "r0", "path-id": 0, attributes: { "pmsi-tunnel": replication } };
    expect((await send("PATCH", R0, routeBody(patch))).status).toBe(204);
    const edited = table.get("r0")!;
    expect(Object.keys(edited).sort()).toEqual(["attributes", "inter-as-i-pmsi-a-d", "path-id", "route-key"]);
    expect(edited.attributes!["pmsi-tunnel"]).toEqual({
      "leaf-information-required": false,
      "mpls-label": 16,
      ...replication,
    });
  });

  it("merges into a table, and replaces one without touching the routes that stay", async () => {
    const { send, keys, store } = await withRoutes(3);
    expect((await send("PATCH", ROUTES, tableBody(route(3)))).status).toBe(204);
    expect(keys()).toEqual(["r0", "r1", "r2", "r3"]);
    const changes: string[] = [];
    store.subscribe(({ action, routeKey }) => changes.push(`${action} ${routeKey}`));
    expect((await send("PUT", ROUTES, tableBody(route(1), route(2), route(4)))).status).toBe(204);
    expect(changes.sort()).toEqual(["delete r0", "delete r3", "put r4"]);
  });

  it.each([ROUTES, TABLE, RIB])("deletes the routes along with %s", async (path) => {
    const { send, table } = await withRoutes(2);
    expect((await send("DELETE", path)).status).toBe(204);
    expect(table.size).toBe(0);
    expect((await send("GET", path)).status).toBe(404);
  });

  it.each(["application/json", "application/xml"])("restores a whole datastore from its GET in %s", async (type) => {
    const first = await withRoutes(7);
    await first.send("PUT", BGP, SPEAKER);
    const saved = await first.send("GET", "/rests/data?content=config", undefined, { accept: type });
    const second = await testServer();
    await second.send("POST", ROUTES.replace("10.1.1.1", "old"), routeBody(route(9)));
    expect((await second.send("PUT", "/rests/data", saved.text, { "content-type": type })).status).toBe(204);
    expect(second.store.config).toEqual(first.store.config);
    expect(second.store.applicationRibIds()).toEqual(["10.1.1.1"]);
    expect(second.store.instance("pe")!.locRib("ipv4").size).toBe(7);
  });

  it("merges into the whole datastore what refers to the rest of it", async () => {
    const { send } = await testServer();
    await send("PUT", BGP, SPEAKER);
    await send("POST", `${BGP}/peer-groups`, { "peer-group": [{ "peer-group-name": "core" }] });
    const neighbors = { neighbor: [{ "neighbor-address": "127.0.0.9", config: { "peer-group": "core" } }] };
    const protocol = {
      identifier: "openconfig-policy-types:BGP",
      name: "pe",
      "bgp-openconfig-extensions:bgp": { neighbors },
    };
    const instances = { "network-instance": [{ name: "lab", protocols: { protocol: [protocol] } }] };
    const body = { "ietf-restconf:data": { "openconfig-network-instance:network-instances": instances } };
    expect(await send("PATCH", "/rests/data", body)).toMatchObject({ status: 204, error: undefined });
    expect((await send("GET", `${BGP}/neighbors`)).json["bgp-openconfig-extensions:neighbors"].neighbor).toHaveLength(
      2,
    );
  });

  it("shows and deletes routes that were put through the store", async () => {
    const { send, store } = await testServer();
    await store.put("10.1.1.1", "ipv4", route(0));
    expect((await send("GET", ROUTES)).json).toEqual(tableBody(route(0)));
    expect((await send("DELETE", RIB)).status).toBe(204);
    expect(store.applicationRibIds()).toEqual([]);
  });

  it("reads no other route of the table for a write to one route or to the speaker", async () => {
    const { send, store } = await withRoutes(50);
    const built = vi.spyOn(JSON, "parse");
    await send("POST", ROUTES, routeBody(route(50)));
    await send("PATCH", R0, routeBody({ "route-key": "r0", "path-id": 0 }), { "if-match": "*" });
    await send("DELETE", R0);
    await send("PUT", `${BGP}/global`, { global: SPEAKER["bgp-openconfig-extensions:bgp"].global });
    const keysRead = new Set(built.mock.calls.flatMap(([text]) => /"route-key":"(\w+)"/.exec(text)?.[1] ?? []));
    built.mockRestore();
    expect([...keysRead].sort()).toEqual(["r0", "r50"]);
    expect(store.applicationTable("10.1.1.1", "ipv4").size).toBe(50);
  });
});

describe("a write that is refused changes nothing", () => {
  const unencodable = {
    ...route(0),
    attributes: {
      ...route(0).attributes,
      "as-path": { segments: Array(70).fill({ "as-sequence": Array(255).fill(1) }) },
    },
  };
  const v6 = { "bgp-mvpn-ipv6:mvpn-routes-ipv6": {} };

  it.each([
    [
      "a bad value among good routes",
      "PUT",
      ROUTES,
      tableBody(route(5), { ...route(6), "path-id": -1 }),
      "invalid-value",
    ],
    ["keys unlike the URL's", "PUT", R0, routeBody(route(1)), "invalid-value"],
    ["a new key", "PUT", `${R0}/route-key`, { "route-key": "other" }, "invalid-value"],
    ["the removal of a key", "DELETE", `${R0}/path-id`, undefined, "invalid-value"],
    ["the removal of a mandatory case", "DELETE", `${R0}/intra-as-i-pmsi-a-d`, undefined, "data-missing"],
    ["the removal of a list with no keys given", "DELETE", `${ROUTES}/mvpn-route`, undefined, "invalid-value"],
    ["a route that no message can hold", "PUT", R0, routeBody(unencodable), "invalid-value"],
    ["a merge that no message can hold", "PATCH", R0, routeBody(unencodable), "invalid-value"],
    [
      "a merge that leaves a route incomplete",
      "PATCH",
      ROUTES,
      tableBody(route(5), { "route-key": "x", "path-id": 0 }),
      "data-missing",
    ],
    ["another family's routes in the table", "POST", TABLE, v6, "invalid-value"],
    ["two routes in one POST", "POST", ROUTES, routeBody(route(5), route(6)), "bad-element"],
    ["an unknown node in the URL", "DELETE", `${ROUTES}/mvpn-rout=r0,0`, undefined, "unknown-element"],
    [
      "a missing peer group",
      "POST",
      `${BGP}/neighbors`,
      { neighbor: [{ "neighbor-address": "127.0.0.9", config: { "peer-group": "no" } }] },
      "data-missing",
    ],
  ])("%s", async (_, method, path, body, tag) => {
    const { send, store } = await withRoutes(2);
    const revision = store.revision();
    expect(await send(method, path, body)).toMatchObject({ status: 400, tag });
    expect(store.revision()).toBe(revision);
  });

  it("keeps a peer group that a neighbor refers to", async () => {
    const { send } = await testServer();
    await send("PUT", BGP, SPEAKER);
    await send("POST", `${BGP}/peer-groups`, { "peer-group": [{ "peer-group-name": "core" }] });
    await send("POST", `${BGP}/neighbors`, {
      neighbor: [{ "neighbor-address": "127.0.0.9", config: { "peer-group": "core" } }],
    });
    const refused = await send("DELETE", `${BGP}/peer-groups/peer-group=core`);
    expect(refused).toMatchObject({ status: 400, error: { "error-app-tag": "instance-required" } });
    expect((await send("GET", `${BGP}/peer-groups/peer-group=core`)).status).toBe(200);
  });

  it("reports every error with its line, in the encoding of the request", async () => {
    const { send } = await testServer();
    const body = `<mvpn-route xmlns="${ODL}bgp:mvpn:ipv4">\n<route-key>k</route-key><path-id>0</path-id>
      <inter-as-i-pmsi-a-d><source-as>&lt;b&gt;</source-as>\n<colour/></inter-as-i-pmsi-a-d></mvpn-route>`;
    const { status, text } = await send("POST", ROUTES, body);
    expect(status).toBe(400);
    expect(text).toMatch(/^<errors xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf">/);
    expect(text).toMatch(/line 3, column \d+: .*&lt;b&gt;.*line 4, column 1: .*colour/);
    expect(text).toContain("/bgp-mvpn-ipv4:source-as</error-path>");
  });
});

describe("concurrent writes", () => {
  it("let exactly one of many equal POSTs through", async () => {
    const { send } = await testServer();
    const answers = await Promise.all(Array.from({ length: 20 }, () => send("POST", ROUTES, routeBody(route(0)))));
    expect(answers.map(({ status }) => status).sort((a, b) => a - b)).toEqual([201, ...Array(19).fill(409)]);
  });

  it("lose none of each other's changes, whatever is refused between them", async () => {
    const { send, store } = await testServer();
    const writes = Array.from({ length: 30 }, (_, index) => [
      send("POST", ROUTES.replace("10.1.1.1", `rib${index % 10}`), routeBody(route(index))),
      send("PATCH", ROUTES, tableBody(route(index), { "route-key": "incomplete", "path-id": 0 })),
    ]);
    await Promise.all(writes.flat());
    const sizes = store.applicationRibIds().map((id) => store.applicationTable(id, "ipv4").size);
    expect(sizes).toEqual(Array(10).fill(3));
    expect(store.config["bgp-rib:application-rib"]).toHaveLength(10);
  });
});

describe("keys", () => {
  const entry = `${ROUTES}/mvpn-route=r0,0`;
  const attributes = { "local-pref": { pref: 7 } };
  const xml = `<mvpn-route xmlns="${ODL}bgp:mvpn:ipv4"><attributes><local-pref><pref>7</pref></local-pref></attributes></mvpn-route>`;

  it.each([routeBody({ attributes }), routeBody({ "path-id": 0, attributes }), xml])(
    "may be left to the URL by a PATCH of an entry (%#)",
    async (body) => {
      const { send } = await testServer();
      await send("POST", ROUTES, routeBody(route(0)));
      expect((await send("PATCH", entry, body)).status).toBe(204);
      const merged = { ...route(0), attributes: { ...route(0).attributes, ...attributes } };
      expect((await send("GET", ROUTES)).json).toEqual(tableBody(merged));
    },
  );

  it("are demanded by PUT and of the entries below a PATCH's target, and must agree where given", async () => {
    const { send } = await testServer();
    await send("POST", ROUTES, routeBody(route(0)));
    const { "route-key": _key, ...keyless } = route(0);
    expect((await send("PUT", entry, routeBody(keyless))).tag).toBe("missing-element");
    expect((await send("PATCH", ROUTES, tableBody(keyless))).tag).toBe("missing-element");
    expect((await send("PATCH", entry, routeBody({ "path-id": 1 }))).tag).toBe("invalid-value");
  });

  it.each([
    "/rests/data/bgp-rib:bgp-rib/rib=pe/peer=bgp://10.1.1.1",
    "/rests/data/bgp-rib:bgp-rib/rib=pe/peer=bgp%3A//10.1.1.1",
    "/restconf/operational/bgp-rib:bgp-rib/rib/pe/peer/bgp://10.1.1.1",
  ])("may be a peer's id as it is shown: %s", async (peer) => {
    const { send } = await testServer();
    await send("PUT", BGP, SPEAKER);
    expect((await send("GET", `${peer}/peer-role`)).json).toEqual({ "bgp-rib:peer-role": "internal" });
  });
});

describe("a large write", () => {
  const routes = Array.from({ length: 1200 }, (_, index) => route(index));
  const preferring = (each: any, pref: number) => ({
    ...each,
    attributes: { ...each.attributes, "local-pref": { pref } },
  });

  it("lets a small one that came later go first, and is then stored whole", async () => {
    const { send, store } = await testServer();
    const large = send("PUT", ROUTES, tableBody(...routes));
    expect((await send("POST", ROUTES, routeBody(route(5000)))).status).toBe(201);
    expect(store.applicationTable("10.1.1.1", "ipv4").size).toBe(1);
    await large;
    expect((await send("GET", ROUTES)).json).toEqual(tableBody(...routes));
  });

  it("merges into the routes that exist, and refuses all for one that stays incomplete", async () => {
    const { send, store } = await testServer();
    const stored = { ...route(0), attributes: { ...route(0).attributes, "multi-exit-disc": { med: 9 } } };
    await send("POST", ROUTES, routeBody(stored));
    const table = store.applicationTable("10.1.1.1", "ipv4");
    const refused = await send("PATCH", ROUTES, tableBody(...routes, { "route-key": "half", "path-id": 0 }));
    expect([refused.status, table.size]).toEqual([400, 1]);
    expect(refused.error["error-path"]).toContain("[route-key='half']");
    await send("PATCH", ROUTES, tableBody(...routes.map((each) => preferring(each, 7))));
    expect([table.size, table.get("r0")]).toEqual([routes.length, preferring(stored, 7)]);
  });

  it("stores what a later edit made of an earlier one's route", async () => {
    const { send, store } = await testServer();
    await send("PUT", BGP, SPEAKER);
    const edit = [
      { operation: "replace", target: "/", value: tableBody(...routes) },
      { operation: "delete", target: "/mvpn-route=r0,0/attributes/local-pref" },
    ].map((each, index) => ({ "edit-id": `${index}`, ...each }));
    const body = { "ietf-yang-patch:yang-patch": { "patch-id": "p", edit } };
    expect((await send("PATCH", ROUTES, body, { "content-type": "application/yang-patch+json" })).status).toBe(200);
    const table = store.applicationTable("10.1.1.1", "ipv4");
    expect([table.get("r0")?.attributes?.["local-pref"], table.get("r1")]).toEqual([undefined, route(1)]);
  });
});
