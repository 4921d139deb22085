// What scripts that were written for OpenDaylight send and expect.
import { describe, expect, it } from "vitest";
import { route } from "../../bench/workload.js";
import {
  BGP,
  LOC_RIB,
  RIB,
  ROUTES,
  routeBody,
  SAFI,
  SPEAKER,
  TABLE,
  tableBody,
  testServer,
} from "../../support/server.js";

const TIMERS = `${BGP}/neighbors/neighbor=127.0.0.9/timers/config`;

async function speaker() {
  const server = await testServer();
  await server.send("PUT", BGP, SPEAKER);
  return server;
}

it("takes a doubled leading slash", async () => {
  const { send } = await testServer({ port: 0 });
  const { status, headers } = await send("POST", `/${ROUTES}`, routeBody(route(0)));
  expect([status, new URL(headers.get("location")!).pathname.slice(0, 11)]).toEqual([201, "/rests/data"]);
});

it("shows an empty table without its container, which can still be asked for", async () => {
  const { send } = await speaker();
  expect((await send("GET", LOC_RIB.replace(/\/[^/]+$/, ""))).json).toEqual({
    "bgp-rib:tables": [{ afi: "bgp-types:ipv4-address-family", safi: SAFI, attributes: { uptodate: true } }],
  });
  expect((await send("GET", LOC_RIB)).json).toEqual({ "bgp-mvpn-ipv4:mvpn-routes-ipv4": {} });
});

it("serves the datastores that it lists, by RFC 8527", async () => {
  const { send } = await speaker();
  const at = (name: string, url: string) => url.replace("/rests/data", `/rests/ds/ietf-datastores:${name}`);
  const posted = await send("POST", at("running", ROUTES), routeBody(route(0)));
  expect(posted.headers.get("location")).toContain("/ds/ietf-datastores:running/");
  const statuses = await Promise.all([
    send("GET", at("running", ROUTES)),
    send("GET", at("running", LOC_RIB)),
    send("GET", at("operational", ROUTES)),
    send("GET", at("operational", LOC_RIB)),
    send("DELETE", at("operational", ROUTES)),
    send("GET", at("candidate", ROUTES)),
  ]);
  expect(statuses.map(({ status }) => status)).toEqual([200, 404, 200, 200, 405, 404]);
  expect(statuses[5].error["error-app-tag"]).toBe("no-such-api");
});

it("does not take a mounted device's data for its own", async () => {
  const { send, store } = await testServer();
  const mount = "/rests/data/network-topology:network-topology/topology=topology-netconf/node=r1/yang-ext:mount";
  expect((await send("POST", ROUTES.replace("/rests/data", mount), routeBody(route(0)))).status).toBe(400);
  expect(store.revision()).toBe(0);
});

describe("with-defaults", () => {
  it("adds the defaults in use, or leaves out what equals them", async () => {
    const { send } = await speaker();
    await send("PUT", TIMERS, { config: { "hold-time": "90.00", "connect-retry": "7" } });
    const read = async (mode: string) =>
      Object.values((await send("GET", `${TIMERS}?with-defaults=${mode}`)).json)[0] as object;
    expect(Object.keys(await read("explicit")).sort()).toEqual(["connect-retry", "hold-time"]);
    expect(Object.keys(await read("trim"))).toEqual(["connect-retry"]);
    expect(await read("report-all")).toMatchObject({ "connect-retry": "7.0", "keepalive-interval": "30.0" });
  });

  it.each(["report-all", "trim"])("%s reaches into long lists, and keeps every route", async (mode) => {
    const { send } = await speaker();
    const neighbor = Array.from({ length: 120 }, (_, index) => ({
      "neighbor-address": `127.0.1.${index}`,
      timers: { config: { "hold-time": "90" } },
    }));
    await send("PATCH", `${BGP}/neighbors`, { neighbors: { neighbor } });
    await send("PUT", ROUTES, tableBody(route(0), route(1)));
    for (const accept of ["application/json", "application/xml"]) {
      const { text } = await send("GET", `/rests/data?content=config&with-defaults=${mode}`, undefined, { accept });
      expect(text.match(/["<]route-key/g)).toHaveLength(2);
      expect(text.match(/["<]hold-time/g)?.length).toBe(mode === "trim" ? undefined : 121);
    }
    expect((await send("GET", `/rests/data?content=nonconfig&with-defaults=${mode}`)).text).not.toContain('"config":{');
  });
});

describe("a write that would lose or invent data", () => {
  const patch = (edit: object) => ({
    "ietf-yang-patch:yang-patch": { "patch-id": "p", edit: [{ "edit-id": "e", ...edit }] },
  });
  const PATCH_TYPE = { "content-type": "application/yang-patch+json" };

  it.each(["replace", "merge", "remove", "delete"])(
    "is refused: %s of the datastore in a YANG Patch",
    async (operation) => {
      const { send, store } = await speaker();
      const value = operation === "replace" || operation === "merge" ? { value: {} } : {};
      for (const url of ["/rests/data", "/restconf/config"]) {
        const { status, text } = await send("PATCH", url, patch({ operation, target: "/", ...value }), PATCH_TYPE);
        expect([status, text]).toEqual([400, expect.stringContaining("RFC 8072")]);
      }
      expect(store.revision()).toBe(1);
    },
  );

  it("is refused: PATCH under a key that does not exist", async () => {
    const { send, store } = await speaker();
    const responses = await Promise.all([
      send("PATCH", TIMERS, { config: { "hold-time": "9" } }),
      send(
        "PATCH",
        TIMERS,
        patch({ operation: "merge", target: "/hold-time", value: { "hold-time": "9" } }),
        PATCH_TYPE,
      ),
      send("PATCH", ROUTES.replace("10.1.1.1", "10.1.1.2"), tableBody(route(0))),
      send("PATCH", `${ROUTES}/mvpn-route=r0,0/attributes`, { attributes: route(0).attributes }),
      send("PATCH", `${TABLE.replace(SAFI, "bgp-types:unicast-subsequent-address-family")}`, { tables: [{}] }),
    ]);
    expect(responses.map(({ status }) => status)).toEqual([404, 404, 404, 404, 404]);
    expect(store.revision()).toBe(1);
    expect((await send("PATCH", ROUTES, tableBody(route(0)))).status).toBe(204);
  });

  it("is refused: a PUT with no body, whether or not it names a type", async () => {
    const { send } = await speaker();
    for (const headers of [{}, { "content-type": "application/json" }]) {
      expect(await send("PUT", RIB, undefined, headers)).toMatchObject({ status: 400, tag: "invalid-value" });
    }
  });
});

it("passes the warnings about routes in a header of bounded size", async () => {
  const { send } = await testServer();
  const doubtful = (index: number) => {
    const attributes = { origin: { value: "igp" }, "ipv6-next-hop": { global: "::ffff:c000:201" } };
    return { ...route(index), "route-key": `é\r\n${index}`, attributes };
  };
  expect((await send("PUT", ROUTES, tableBody(route(0)))).headers.has("yangcast-warnings")).toBe(false);
  const { headers } = await send(
    "PUT",
    ROUTES,
    tableBody(...Array.from({ length: 30 }, (_, index) => doubtful(index))),
  );
  const { warnings, omitted } = JSON.parse(headers.get("yangcast-warnings")!);
  expect(warnings).toHaveLength(10);
  expect(omitted).toBeGreaterThanOrEqual(20);
  expect(warnings[0]).toEqual({
    path: expect.stringMatching(/^\/bgp-rib:application-rib.*é/),
    message: expect.stringContaining("next hop"),
  });
});

describe("allowOrigin", () => {
  const ORIGIN = "http://localhost:5173";
  const credentials = { user: "u", password: "p" };
  const preflight = (origin: string) => ({ origin, "access-control-request-method": "PUT" });

  it("lets the pages of that origin in, with the credentials, and no others", async () => {
    const { send } = await testServer({ port: 0, allowOrigin: `${ORIGIN}/`, credentials });
    const authorization = `Basic ${btoa("u:p")}`;
    const responses = await Promise.all([
      send("OPTIONS", ROUTES, undefined, preflight(ORIGIN)),
      send("GET", "/restconf", undefined, { origin: ORIGIN }),
      send("POST", ROUTES, routeBody(route(0)), { origin: ORIGIN, authorization }),
      send("OPTIONS", ROUTES, undefined, preflight("http://localhost:5174")),
      send("GET", "/restconf", undefined, { origin: "https://localhost:5173", authorization }),
    ]);
    expect(responses.map(({ status, headers }) => [status, headers.get("access-control-allow-origin")])).toEqual([
      [204, ORIGIN],
      [401, ORIGIN],
      [201, ORIGIN],
      [403, null],
      [403, null],
    ]);
    expect(responses[2].headers.get("access-control-expose-headers")).toMatch(/ETag, Location/);
  });

  it.each(["*", "null", "localhost:5173", `${ORIGIN}/app`, ""])("refuses %j", async (allowOrigin) => {
    await expect(testServer({ allowOrigin })).rejects.toMatchObject({ code: "invalid-option", option: "allowOrigin" });
  });
});
