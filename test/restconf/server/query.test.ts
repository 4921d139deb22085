import { describe, expect, it } from "vitest";
import { route } from "../../bench/workload.js";
import { BGP, LOC_RIB, ROUTES, routeBody, SPEAKER, tableBody, testServer } from "../../support/server.js";

const R0 = `${ROUTES}/mvpn-route=r0,0`;
const NEIGHBOR = `${BGP}/neighbors/neighbor=127.0.0.9`;

async function lab() {
  const server = await testServer();
  await server.send("PUT", BGP, SPEAKER);
  await server.send("PUT", NEIGHBOR, { neighbor: [{ "neighbor-address": "127.0.0.9", config: { "peer-as": 64501 } }] });
  await server.send("PUT", ROUTES, tableBody(route(0), route(1)));
  return server;
}

describe("content", () => {
  it("gives configuration, state or both", async () => {
    const { send } = await lab();
    const neighbor = async (query: string) =>
      (await send("GET", NEIGHBOR + query)).json["bgp-openconfig-extensions:neighbor"][0];
    expect(Object.keys(await neighbor("?content=config"))).toEqual(["neighbor-address", "config"]);
    const state = await neighbor("?content=nonconfig");
    expect(state).toMatchObject({ "neighbor-address": "127.0.0.9", state: { "session-state": "IDLE" } });
    expect(state.config).toBeUndefined();
    expect(await neighbor("")).toMatchObject({ config: { "peer-as": 64501 }, state: { "session-state": "IDLE" } });
    expect((await send("GET", `${LOC_RIB}?content=config`)).status).toBe(404);
    expect((await send("GET", `${ROUTES}?content=nonconfig`)).status).toBe(404);
  });

  it("is fixed by a draft URL", async () => {
    const { send } = await lab();
    expect((await send("GET", "/restconf/config/bgp-rib:bgp-rib/rib/pe")).status).toBe(404);
    expect((await send("GET", "/restconf/operational/bgp-rib:bgp-rib/rib/pe")).status).toBe(200);
    expect((await send("GET", "/restconf/operational/bgp-rib:bgp-rib?content=config")).status).toBe(400);
  });
});

describe("depth and fields", () => {
  it.each([
    [`${ROUTES}?depth=1`, { "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} }],
    [`${LOC_RIB}?depth=2`, tableBody({}, {})],
    [`${R0}?depth=2`, routeBody({ "route-key": "r0", "path-id": 0, "intra-as-i-pmsi-a-d": {}, attributes: {} })],
    [`${R0}?depth=unbounded`, routeBody(route(0))],
    [`${ROUTES}?fields=mvpn-route/route-key`, tableBody({ "route-key": "r0" }, { "route-key": "r1" })],
    [
      `${R0}?fields=attributes(origin/value;local-pref);bgp-mvpn-ipv4:path-id`,
      routeBody({ "path-id": 0, attributes: { origin: { value: "igp" }, "local-pref": { pref: 100 } } }),
    ],
    [`${R0}?fields=attributes;attributes/origin`, routeBody({ attributes: route(0).attributes })],
    [`${R0}?fields=attributes/origin&depth=1`, routeBody({ attributes: { origin: {} } })],
    [
      "/rests/data?fields=application-rib/id",
      { "ietf-restconf:data": { "bgp-rib:application-rib": [{ id: "10.1.1.1" }] } },
    ],
  ])("%s", async (path, expected) => {
    expect((await (await lab()).send("GET", path)).json).toEqual(expected);
  });

  it("applies them to XML, and indents on request", async () => {
    const { send } = await lab();
    const { text } = await send("GET", `${R0}?fields=path-id&odl-pretty-print=true`, undefined, { accept: "text/xml" });
    expect(text).toMatch(/^<mvpn-route xmlns="[^"]+">\n {2}<path-id>0<\/path-id>\n<\/mvpn-route>\n$/);
  });
});

describe("a query that would have no effect is refused", () => {
  it.each([
    ["GET", "depth=0", "1 to 65535"],
    ["GET", "depth=65536", "1 to 65535"],
    ["GET", "depth=1&depth=2", "twice"],
    ["GET", "content=state", "all, config or nonconfig"],
    ["GET", "limit=5", '"limit" is not supported'],
    ["GET", "with-defaults=report-all-tagged", "it can be explicit"],
    ["GET", "insert=first", '"insert" is not supported'],
    ["GET", "fields=atributes", 'did you mean "attributes"'],
    ["GET", "fields=attributes(origin", '")" is missing'],
    ["GET", "fields=attributes)", "left over"],
    ["GET", "fields=", "a name is missing"],
    ["DELETE", "depth=1", "takes none"],
    ["PUT", "insert=first", "ordered-by user"],
    ["PUT", "insert=after", "point goes with"],
  ])("%s ?%s", async (method, query, reason) => {
    const { send } = await lab();
    const { status, error } = await send(method, `${R0}?${query}`, method === "PUT" ? routeBody(route(0)) : undefined);
    expect([status, error["error-message"]]).toEqual([400, expect.stringContaining(reason)]);
  });
});

it("insert and point place an entry of a list that the user orders", async () => {
  const { send } = await lab();
  const policies = `${BGP}/global/apply-policy/config`;
  const point = (name: string) => encodeURIComponent(`${policies.slice("/rests/data".length)}/import-policy=${name}`);
  const add = (name: string, query: string) => send("POST", policies + query, { "import-policy": [name] });
  await add("c", "");
  await add("a", "?insert=first");
  await add("b", `?insert=before&point=${point("c")}`);
  await add("d", `?insert=after&point=${point("c")}`);
  await send("PUT", `${policies}/import-policy=a?insert=last`, { "import-policy": ["a"] });
  expect(await add("e", `?insert=after&point=${point("none")}`)).toMatchObject({ status: 400, tag: "bad-attribute" });
  expect((await send("GET", policies)).json).toEqual({
    "bgp-openconfig-extensions:config": { "import-policy": ["b", "c", "d", "a"] },
  });
});
