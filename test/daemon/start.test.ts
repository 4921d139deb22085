import { describe, expect, it, vi } from "vitest";
import { paths } from "../../generated/paths.js";
import { startServer } from "../../runtime/daemon/index.js";
import { preflight } from "../../runtime/daemon/preflight.js";
import { RestconfClient } from "../../runtime/restconf/client/index.js";
import { StoreError } from "../../runtime/rib/index.js";
import { route } from "../bench/workload.js";
import { scratch } from "../support/cli.js";
import { BGP, LOC_RIB, ROUTES, routeBody, SPEAKER, tableBody, testServer } from "../support/server.js";

const neighbor = (more: object) => ({ neighbor: [{ "neighbor-address": "127.0.0.9", ...more }] });

describe("startServer", () => {
  it("serves the client with no port", async () => {
    const server = await testServer();
    await server.store.put("a", "ipv4", route(0));
    const client = new RestconfClient({ url: server.url, fetch: server.fetch });
    expect(await client.get(paths.child("bgp-rib:application-rib", { id: "a" }).child("id"))).toBe("a");
    expect(server.bgpPort).toBeUndefined();
    await server.close();
    expect((await server.send("GET", "/restconf")).status).toBe(503);
  });

  it("finds its configuration and routes again", async () => {
    const data = scratch();
    const first = await testServer({ data });
    await first.send("PUT", BGP, SPEAKER);
    await first.send("POST", `${BGP}/neighbors`, neighbor({}));
    await first.send("POST", ROUTES, routeBody(route(0)));
    await first.close();
    const { send } = await testServer({ data });
    expect((await send("GET", LOC_RIB)).json).toEqual(tableBody(route(0)));
    expect((await send("GET", `${BGP}/neighbors/neighbor=127.0.0.9/state/session-state`)).text).toContain("IDLE");
  });

  it.each(["port", "bgpPort"] as const)("names the %s that is in use, and leaves its folder free", async (option) => {
    const { url, bgpPort } = await testServer({ port: 0, bgpPort: 0 });
    const taken = option === "port" ? Number(new URL(url).port) : bgpPort;
    const data = scratch();
    await expect(startServer({ port: 0, bgpPort: 0, [option]: taken, data })).rejects.toMatchObject({
      code: "port-in-use",
      option,
      message: expect.stringContaining(`127.0.0.1 port ${taken}: the port is in use`),
    });
    await testServer({ data });
  });

  // Checked before anything is opened, so these tests open nothing.
  it("needs credentials for an address that is not loopback", async () => {
    const credentials = { user: "a", password: "b" };
    await expect(preflight({ host: "0.0.0.0", port: 0 })).rejects.toMatchObject({ code: "credentials-needed" });
    expect(await preflight({ host: "0.0.0.0", port: 0, credentials })).toMatchObject({ address: "0.0.0.0" });
    expect(await preflight({ port: 0 })).toMatchObject({ address: "127.0.0.1" });
  });

  it.each([
    { host: "" },
    { bgpHost: "" },
    { maxBodyBytes: Number.NaN },
    { requestTimeoutMs: 0 },
    { credentials: { user: "a", password: "" } },
    { credentials: { user: "a:b", password: "c" } },
    { tls: { cert: "no", key: "no" } },
    { tls: { cert: "", key: "" } },
  ])("refuses the option %j", async (options) => {
    await expect(preflight(options)).rejects.toMatchObject({ code: "invalid-option", option: Object.keys(options)[0] });
  });

  it("says so when the disk is full, and nothing more when it fails itself", async () => {
    const { send, store, logs } = await testServer();
    vi.spyOn(store, "transactInSlices")
      .mockRejectedValueOnce(new StoreError("disk-full", "The disk is full."))
      .mockRejectedValueOnce(new TypeError("an inner detail"));
    expect(await send("POST", ROUTES, routeBody(route(0)))).toMatchObject({ status: 507, tag: "resource-denied" });
    expect(await send("POST", ROUTES, routeBody(route(0)))).toMatchObject({
      status: 500,
      text: expect.not.stringContaining("inner"),
    });
    expect(JSON.stringify(logs)).toContain("an inner detail");
  });
});

describe("configuration that the speaker does not act on", () => {
  it("is stored, and logged once", async () => {
    const { send, logs } = await testServer();
    await send("PUT", BGP, SPEAKER);
    const family = { "afi-safi": [{ "afi-safi-name": "openconfig-bgp-types:IPV4-UNICAST" }] };
    expect((await send("POST", `${BGP}/global/afi-safis`, family)).status).toBe(201);
    expect((await send("POST", `${BGP}/global/apply-policy/config`, { "import-policy": ["p"] })).status).toBe(201);
    expect(logs.filter(({ level }) => level === 40)).toMatchObject([
      { path: expect.stringContaining("IPV4-UNICAST"), msg: expect.stringContaining("stored, but") },
      { path: expect.stringContaining("import-policy"), msg: expect.stringContaining("stored, but") },
    ]);
  });
});

it("logs a request's text as text", async () => {
  const { send, logs } = await testServer();
  const family = { "afi-safi": [{ "afi-safi-name": "openconfig-bgp-types:IPV4-UNICAST" }] };
  const bgp = BGP.replace("=lab", `=${encodeURIComponent("a\u009bb\u202e")}`);
  await send("PUT", bgp, SPEAKER);
  await send("POST", `${bgp}/global/afi-safis`, family);
  expect(logs.find(({ level }) => level === 40).path).toContain("a\\u009bb\\u202e");
});

it("counts requests, routes and neighbors for Prometheus", async () => {
  const { send } = await testServer();
  await send("PUT", BGP, SPEAKER);
  await send("POST", `${BGP}/neighbors`, neighbor({}));
  await send("PUT", ROUTES, tableBody(route(0), route(1)));
  await send("BREW", ROUTES);
  const lines = async () => (await send("GET", "/metrics")).text.split("\n");
  expect(await lines()).toEqual(
    expect.arrayContaining([
      'yangcast_http_requests_total{method="PUT",status="201"} 2',
      'yangcast_http_requests_total{method="other",status="405"} 1',
      'yangcast_rib_routes{table="application-rib",rib="10.1.1.1",family="ipv4"} 2',
      'yangcast_rib_routes{table="loc-rib",rib="pe",family="ipv4"} 2',
      'yangcast_bgp_session_state{rib="pe",neighbor="127.0.0.9",state="IDLE"} 1',
      'yangcast_bgp_messages_total{rib="pe",neighbor="127.0.0.9",direction="sent",type="UPDATE"} 0',
    ]),
  );
  await send("PUT", ROUTES.replace("10.1.1.1", encodeURIComponent('a"\\\n')), tableBody(route(0)));
  expect(await lines()).toContain('yangcast_rib_routes{table="application-rib",rib="a\\"\\\\\\n",family="ipv4"} 1');
  await send("DELETE", BGP);
  expect((await lines()).join()).not.toContain('rib="pe"');
});

it.each([
  ["folder", "data"],
  ["bgp-port", "bgpPort"],
])("refuses the option %s for %s", async (written, meant) => {
  await expect(startServer({ [written]: "0" })).rejects.toMatchObject({
    code: "invalid-option",
    option: written,
    message: `"${written}" has no meaning here; write "${meant}"`,
  });
});

it("serves the page behind the credentials and the Host check, to be read only", async () => {
  const { send, url } = await testServer({ port: 0, credentials: { user: "u", password: "p" } });
  const authorization = `Basic ${btoa("u:p")}`;
  const responses = await Promise.all([
    send("GET", "/ui/"),
    send("GET", "/ui/snapshot.json"),
    send("GET", "/ui/snapshot.json", undefined, { authorization, origin: "http://other.invalid" }),
    send("GET", "/ui/snapshot.json", undefined, { authorization, origin: url }),
    send("GET", "/ui/?view=1", undefined, { authorization }),
    send("GET", "/ui/other", undefined, { authorization }),
    send("DELETE", "/ui/", undefined, { authorization }),
  ]);
  expect(responses.map(({ status }) => status)).toEqual([401, 401, 403, 200, 200, 404, 405]);
});
