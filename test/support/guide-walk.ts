import { expect } from "vitest";
import { model } from "../../generated/model.js";
import { paths } from "../../generated/paths.js";
import { FAMILY } from "../../runtime/bgp/families.js";
import { RestconfClient } from "../../runtime/restconf/client/index.js";
import { parseUrl } from "../../runtime/yang/paths.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { ODL, SAFI, testServer } from "./server.js";

/** The XML bodies of a walk. The speaker is named `bgp-example`, and has both families. */
export interface Walk {
  speaker: string;
  neighbor: string;
  /** IPv4 routes, each with the key `mvpn` and the path id 0. */
  routes: string[];
  /** Routes whose `opaque` is invalid. */
  badRoutes: string[];
  /** What each Loc-RIB must answer when it holds the one route in it. */
  locRibs: { ipv4: string; ipv6: string };
}

const FAMILIES = ["ipv4", "ipv6"] as const;
const INSTANCES = "openconfig-network-instance:network-instances";
const PROTOCOLS = `/restconf/config/${INSTANCES}/network-instance/global-bgp/openconfig-network-instance:protocols`;
const NEIGHBORS = `${PROTOCOLS}/protocol/openconfig-policy-types:BGP/bgp-example/bgp/neighbors`;
const APPLICATION_PEER = `<neighbor xmlns="${ODL}bgp:openconfig-extensions"><neighbor-address>10.25.1.9</neighbor-address>
  <config><peer-group>application-peers</peer-group></config></neighbor>`;

// The guide gives the IPv4 table's key for the IPv6 routes too.
const table = (family: string) => `tables/bgp-types:ipv4-address-family/${SAFI}/bgp-mvpn-${family}:mvpn-routes`;
const applicationRib = (family: string) => `/restconf/config/bgp-rib:application-rib/10.25.1.9/${table(family)}`;
const locRib = (family: string) => `/restconf/operational/bgp-rib:bgp-rib/rib/bgp-example/loc-rib/${table(family)}`;

const compact = (xml: string) => xml.replace(/>\s+</g, "><").trim();

/** The one entry, or the container, in a payload for a URL. */
function valueIn(xml: string, url: string): any {
  const { document, diagnostics } = readPayload(model, xml, { target: { path: parseUrl(model, url).path } });
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return Object.values(document!.members).flat()[0];
}

/** Sends the requests as the guide writes them: its URLs, XML and no Accept header. */
export async function walkAsWritten(walk: Walk) {
  const { send, store } = await testServer({ port: 0 });
  const post = async (url: string, xml: string) => send("POST", url, xml, { "content-type": "application/xml" });
  expect((await send("GET", locRib("ipv4"))).status).toBe(404);
  expect((await post(PROTOCOLS, walk.speaker)).status).toBe(204);
  expect((await post(NEIGHBORS, walk.neighbor)).status).toBe(204);
  expect((await post(NEIGHBORS, APPLICATION_PEER)).status).toBe(204);
  const routeUrl = `${applicationRib("ipv4")}/mvpn-route/mvpn/0`;
  for (const xml of walk.routes) {
    expect(await post(applicationRib("ipv4"), xml)).toMatchObject({ status: 204, text: "" });
    expect((await post(applicationRib("ipv4"), xml)).status).toBe(409);
    const listed = valueIn((await send("GET", locRib("ipv4"))).text, locRib("ipv4"));
    expect(listed).toEqual({ "mvpn-route": [valueIn(xml, applicationRib("ipv4"))] });
    expect((await send("DELETE", routeUrl)).status).toBe(200);
    expect((await send("GET", routeUrl)).status).toBe(404);
  }
  expect((await send("DELETE", routeUrl)).status).toBe(404);
  const revision = store.revision();
  for (const xml of walk.badRoutes) {
    const { status, text } = await post(applicationRib("ipv4"), xml);
    expect([status, text]).toEqual([400, expect.stringMatching(/invalid-value.*:opaque<\/error-path>/)]);
  }
  expect(store.revision()).toBe(revision);
  for (const family of FAMILIES) {
    const expected = compact(walk.locRibs[family]);
    const route = /<mvpn-route>.*<\/mvpn-route>/.exec(expected)![0].replace(">", ` xmlns="${ODL}bgp:mvpn:${family}">`);
    expect((await post(applicationRib(family), route)).status).toBe(204);
    expect(await send("GET", locRib(family))).toMatchObject({ status: 200, text: expected });
  }
}

/** The same steps through the typed client: RFC 8040 URLs and JSON. */
export async function walkWithClient(walk: Walk) {
  const client = new RestconfClient({ url: (await testServer({ port: 0 })).url });
  const protocols = paths.child(INSTANCES).child("network-instance", { name: "global-bgp" }).child("protocols");
  const protocol = protocols.child("protocol", { identifier: "openconfig-policy-types:BGP", name: "bgp-example" });
  const neighbors = protocol.child("bgp-openconfig-extensions:bgp").child("neighbors").child("neighbor");
  const routesIn = (rib: any, family: "ipv4" | "ipv6") =>
    rib.child("tables", FAMILY[family].tableKeys).child(FAMILY[family].container);
  const application = paths.child("bgp-rib:application-rib", { id: "10.25.1.9" });
  const local = paths.child("bgp-rib:bgp-rib").child("rib", { id: "bgp-example" }).child("loc-rib");
  await client.create(protocol, valueIn(walk.speaker, PROTOCOLS));
  await client.create(neighbors, valueIn(walk.neighbor, NEIGHBORS));
  await client.create(neighbors, valueIn(APPLICATION_PEER, NEIGHBORS));
  const entry = routesIn(application, "ipv4").child("mvpn-route", { "route-key": "mvpn", "path-id": 0 });
  for (const xml of walk.routes) {
    const route = valueIn(xml, applicationRib("ipv4"));
    await client.create(entry, route);
    await expect(client.create(entry, route)).rejects.toMatchObject({ status: 409 });
    expect(await client.get(routesIn(local, "ipv4"))).toEqual({ "mvpn-route": [route] });
    expect(await client.delete(entry)).toBe(true);
    expect(await client.get(entry)).toBeUndefined();
  }
  for (const family of FAMILIES) {
    const expected = valueIn(walk.locRibs[family], locRib(family));
    await client.create(routesIn(application, family).child("mvpn-route"), expected["mvpn-route"][0]);
    expect(await client.get(routesIn(local, family))).toEqual(expected);
  }
}
