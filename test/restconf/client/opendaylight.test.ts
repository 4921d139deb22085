// Each mock answers as OpenDaylight's source says that it does.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { paths } from "../../../generated/paths.js";
import { RestconfClient } from "../../../runtime/restconf/client/index.js";
import { errorReply, mockServer } from "./mock-server.js";

const MVPN = { afi: "bgp-types:ipv4-address-family", safi: "bgp-mvpn:mcast-vpn-subsequent-address-family" };
const locRib = paths.child("bgp-rib:bgp-rib").child("rib", { id: "lab" }).child("loc-rib");
const application = paths.child("bgp-rib:application-rib", { id: "app" });

const bareNotFound = (response) => void response.writeHead(404).end();

test.each([
  [
    "Jetty's, in JSON",
    () => ({ status: 404, body: { servlet: "default", message: "Not Found", url: "/x", status: "404" } }),
  ],
  ["an empty one, as on port 8182", (_, response) => bareNotFound(response)],
  ["one in plain text", () => ({ status: 404, headers: { "content-type": "text/plain" }, body: "Not Found" })],
])("a 404 from outside the API is an error: %s", async (_, handle) => {
  const client = new RestconfClient({ url: (await mockServer(handle)).url });
  await expect(client.get(locRib)).rejects.toThrow("no RESTCONF API at this root");
  await expect(client.delete(application)).rejects.toMatchObject({ status: 404 });
  await expect(client.requireApi()).rejects.toMatchObject({ status: 404 });
});

test("an empty 404 means absent once the API has shown itself", async () => {
  const { url, requests } = await mockServer((request, response) =>
    request.url.endsWith("/yang-library-version") ? { body: {} } : bareNotFound(response),
  );
  const client = new RestconfClient({ url });
  expect([await client.get(locRib), await client.get(locRib)]).toEqual([undefined, undefined]);
  expect(requests).toHaveLength(3);
});

test("an error report in XML is understood", async () => {
  const body = "<errors><error><error-tag>data-missing</error-tag></error></errors>";
  const { url } = await mockServer(() => ({ status: 409, headers: { "content-type": "application/xml" }, body }));
  expect(await new RestconfClient({ url }).get(locRib)).toBeUndefined();
});

test("tables of families that the model lacks are left out, and the caller or the console is told", async () => {
  const tables = [
    { afi: "bgp-linkstate:linkstate-address-family", safi: "bgp-linkstate:linkstate-subsequent-address-family" },
    { afi: MVPN.afi, safi: "bgp-flowspec:flowspec-subsequent-address-family", "bgp-flowspec:flowspec-routes": {} },
    MVPN,
  ];
  const client = new RestconfClient({
    url: (await mockServer(() => ({ body: { "bgp-rib:loc-rib": { tables } } }))).url,
  });
  const print = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => print.mockRestore());
  const warnings = [];
  expect(await client.get(locRib, { onWarning: (warning) => warnings.push(warning) })).toEqual({ tables: [MVPN] });
  expect(warnings).toMatchObject([
    {
      tag: "left-out",
      path: "/bgp-rib:bgp-rib/rib/loc-rib/tables",
      message: expect.stringMatching(/linkstate.*flowspec/),
    },
  ]);
  expect(print).not.toHaveBeenCalled();
  expect([await client.get(locRib.child("tables")), await client.get(locRib)]).toEqual([[MVPN], { tables: [MVPN] }]);
  expect(print).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("left out"));
});

test("an identity that the model has, in a place where it does not fit, is still an error", async () => {
  const body = { "bgp-rib:loc-rib": { tables: [{ afi: MVPN.safi, safi: MVPN.safi }] } };
  const client = new RestconfClient({ url: (await mockServer(() => ({ body }))).url });
  await expect(client.get(locRib)).rejects.toMatchObject({ name: "ReplyError" });
});

test.each([
  [
    "rfc8040",
    "/rests/data/network-topology:network-topology/topology=topology-netconf/node=pe%2F1/yang-ext:mount/bgp-rib:application-rib=app",
  ],
  [
    "draft",
    "/restconf/config/network-topology:network-topology/topology/topology-netconf/node/pe%2F1/yang-ext:mount/bgp-rib:application-rib/app",
  ],
])("a mounted device is addressed in the %s style", async (style, expected) => {
  const { url, requests } = await mockServer(() => ({ status: 204 }));
  const client = new RestconfClient({ url, style, credentials: { user: "a", password: "b" } });
  await client.mount("pe/1").put(application, { id: "app" });
  await client.delete(application);
  expect(requests[0]).toMatchObject({ url: expected, headers: { authorization: `Basic ${btoa("a:b")}` } });
  expect(requests[1].url).not.toContain("mount");
  expect(() => client.mount("..")).toThrow(RangeError);
});

test("a device that is not connected is an error, not absent data", async () => {
  const { url } = await mockServer(() =>
    errorReply(404, "data-missing", { "error-message": "Mount point does not exist." }),
  );
  await expect(new RestconfClient({ url }).mount("pe1").get(application)).rejects.toThrow("Mount point does not exist");
});

test("a timeout above fetch's own limit holds", async () => {
  const { url } = await mockServer((_, response) => void sleep(1800).then(() => response.writeHead(204).end()));
  // Node's limit is 300 seconds; a dispatcher of the same class with a short one stands for it.
  const key = Symbol.for("undici.globalDispatcher.1");
  const client = new RestconfClient({ url });
  const usual = globalThis[key];
  globalThis[key] = new usual.constructor({ headersTimeout: 10 });
  onTestFinished(() => void (globalThis[key] = usual));
  const [short, long] = await Promise.allSettled([client.get(locRib), client.get(locRib, { timeout: 600_000 })]);
  expect(short.reason.message).toContain("Headers Timeout");
  expect(long).toEqual({ status: "fulfilled", value: undefined });
});

const bgp = paths
  .child("openconfig-network-instance:network-instances")
  .child("network-instance", { name: "global-bgp" })
  .child("protocols")
  .child("protocol", { identifier: "openconfig-policy-types:BGP", name: "lab" })
  .child("bgp-openconfig-extensions:bgp");

test("a put of what get gave keeps peer-group in the path form that OpenDaylight reads", async () => {
  const group = '/bgp/neighbors/neighbor/bgp/peer-groups/peer-group[peer-group-name="internal-neighbor"]';
  const body = {
    "bgp-openconfig-extensions:neighbor": [{ "neighbor-address": "192.0.2.1", config: { "peer-group": group } }],
  };
  const { url, requests } = await mockServer(({ method }) => (method === "GET" ? { body } : { status: 204 }));
  const client = new RestconfClient({ url });
  const neighbor = bgp.child("neighbors").child("neighbor", { "neighbor-address": "192.0.2.1" });
  await client.put(neighbor, await client.get(neighbor));
  expect(requests[1].body["bgp-openconfig-extensions:neighbor"][0].config["peer-group"]).toBe(group);
});
