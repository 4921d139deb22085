// How long the largest requests hold up everything else: the slowest small GET meanwhile, and the latest keepalive.
// Usage: stalls.ts [PATTERN], to run only the requests whose names match.
import { once } from "node:events";
import { request } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { model } from "../../generated/model.js";
import { DEFAULT_MAX_BODY_BYTES, DEFAULT_MAX_CONFIG_BYTES } from "../../runtime/daemon/options.js";
import { writeXml } from "../../runtime/yang/payloads.js";
import { BGP, RIB, ROUTES, withServer } from "./server.js";
import { mixedRoute } from "./workload.js";

const KEEPALIVE_MS = 1000;
const CONTAINER = "bgp-mvpn-ipv4:mvpn-routes-ipv4";
const POLICY = "/rests/data/openconfig-routing-policy:routing-policy";
const SMALL_GET = `${BGP}/global`;
const JSON_TYPE = "application/yang-data+json";

const MARKER = "ff".repeat(16);
const KEEPALIVE = Buffer.from(`${MARKER}001304`, "hex");
/** AS 65000, a hold time of 3 s, and IPv4 MCAST-VPN. */
const OPEN = Buffer.from(
  `${MARKER}002b01 04fde800030a010102 0e020c 010400010005 41040000fde8`.replaceAll(" ", ""),
  "hex",
);

const SPEAKER = {
  global: {
    config: { as: 65000, "router-id": "10.1.1.9" },
    "afi-safis": { "afi-safi": [{ "afi-safi-name": "bgp-openconfig-extensions:IPV4-MCAST-VPN" }] },
  },
  neighbors: {
    neighbor: [
      { "neighbor-address": RIB, config: { "peer-group": "application-peers" } },
      {
        "neighbor-address": "127.0.0.1",
        config: { "peer-as": 65000 },
        transport: { config: { "passive-mode": true } },
      },
    ],
  },
};

/** As many items as fit in so many bytes. */
function fill(bytes: number, item: (index: number) => string, separator = ",") {
  const items: string[] = [];
  let used = 1000;
  while (used < bytes) {
    items.push(item(items.length));
    used += items.at(-1)!.length + 1;
  }
  return items.slice(0, -1).join(separator);
}

const body = (item: (index: number) => unknown) => fill(DEFAULT_MAX_BODY_BYTES, (index) => JSON.stringify(item(index)));
const table = (entries: string) => `{"${CONTAINER}":{"mvpn-route":[${entries}]}}`;
const route = (index: number) => mixedRoute(index, "ipv4");
const address = (index: number) => `127.${1 + (index >> 16)}.${(index >> 8) & 255}.${index & 255}`;
const neighbor = (index: number) =>
  JSON.stringify({
    "neighbor-address": address(index),
    transport: { config: { "passive-mode": true } },
    "afi-safis": SPEAKER.global["afi-safis"],
  });
const neighbors = (entries: string) => `{"neighbors":{"neighbor":[${entries}]}}`;
const prefixSet = (bytes: number) =>
  `{"prefix-sets":{"prefix-set":[{"prefix-set-name":"s","prefix":[${fill(bytes, (index) => `{"ip-prefix":"${address(index)}/32","masklength-range":"exact"}`)}]}]}}`;
const routeNode = model.node(`/bgp-rib:application-rib/tables/${CONTAINER}`);
const routeXml = (index: number) => [...writeXml(routeNode, { "mvpn-route": [route(index)] })].join("");
const patchEdit = (index: number) => ({
  "edit-id": `${index}`,
  operation: "merge",
  target: `/mvpn-route=${encodeURIComponent(route(index)["route-key"])},0/attributes/local-pref`,
  value: { "local-pref": { pref: 77 } },
});
const asSet = (first: number) =>
  `{"routing-policy":{"defined-sets":{"bgp-defined-sets":{"as-path-sets":{"as-path-set":[{"as-path-set-name":"s","as-path-set-member":[${fill(120_000, (index) => `${first + index}`)}]}]}}}}}`;

type Case = [name: string, status: number, method: string, path: string, body?: () => string, type?: string];

const CASES: Case[] = [
  [
    "PUT of routes in XML",
    201,
    "PUT",
    ROUTES,
    () =>
      `<mvpn-routes-ipv4 xmlns="${model.modules.get("bgp-mvpn-ipv4")!.namespace}">${fill(DEFAULT_MAX_BODY_BYTES, routeXml, "")}</mvpn-routes-ipv4>`,
    "application/xml",
  ],
  ["PUT of routes", 204, "PUT", ROUTES, () => table(body(route))],
  ["PATCH of routes", 204, "PATCH", ROUTES, () => table(body((index) => route(index + 50_000)))],
  [
    "YANG Patch of routes",
    200,
    "PATCH",
    ROUTES,
    () =>
      `{"ietf-yang-patch:yang-patch":{"patch-id":"p","edit":[${Array.from({ length: 100_000 }, (_, index) => JSON.stringify(patchEdit(index))).join()}]}}`,
    "application/yang-patch+json",
  ],
  ["GET of all routes", 200, "GET", "/rests/data"],
  ["DELETE of the routes' peer", 204, "DELETE", `${BGP}/neighbors/neighbor=${RIB}`],
  ["PUT of the routes' peer", 204, "PUT", BGP, () => JSON.stringify({ bgp: SPEAKER })],
  ["DELETE of routes", 204, "DELETE", ROUTES],
  [
    "invalid: empty communities",
    400,
    "PUT",
    ROUTES,
    () =>
      table(
        JSON.stringify({ ...route(0), attributes: { "extended-communities": ["@"] } }).replace(
          '"@"',
          fill(DEFAULT_MAX_BODY_BYTES, () => "{}"),
        ),
      ),
  ],
  ["invalid: no JSON at the end", 400, "PUT", ROUTES, () => `${table(body(route))}}`],
  [
    "config: too many neighbors",
    413,
    "PATCH",
    `${BGP}/neighbors`,
    () => neighbors(fill(DEFAULT_MAX_BODY_BYTES, neighbor)),
  ],
  ["config: a long leaf-list", 201, "PUT", POLICY, () => asSet(100_000)],
  ["config: merged into a long leaf-list", 204, "PATCH", POLICY, () => asSet(200_000)],
  [
    "config: most neighbors",
    204,
    "PATCH",
    `${BGP}/neighbors`,
    () => neighbors(Array.from({ length: 4090 }, (_, index) => neighbor(index)).join()),
  ],
  [
    "config: one leaf among them",
    201,
    "PUT",
    `${BGP}/neighbors/neighbor=${address(9)}/config/description`,
    () => '{"description":"x"}',
  ],
  [
    "config: filled with prefixes",
    201,
    "PUT",
    `${POLICY}/defined-sets/prefix-sets`,
    () => prefixSet(DEFAULT_MAX_CONFIG_BYTES * 0.35),
  ],
  ["config: GET with defaults", 200, "GET", "/rests/data?with-defaults=report-all"],
  ["config: metrics", 200, "GET", "/metrics"],
  ["config: DELETE of neighbors", 204, "PUT", BGP, () => JSON.stringify({ bgp: SPEAKER })],
];

async function send(url: string, method: string, bytes?: Buffer, type = JSON_TYPE) {
  const [response] = await once(
    request(url, { method, agent: false, headers: { "content-type": type } }).end(bytes),
    "response",
  );
  await once(response.resume(), "end");
  return response.statusCode;
}

await withServer(async ({ url, bgpPort }) => {
  await send(url + BGP, "PUT", Buffer.from(JSON.stringify({ bgp: SPEAKER })));
  for (const [name, expected, method, path, text, type] of CASES) {
    if (!new RegExp(process.argv[2] ?? "").test(name)) continue;
    // Making a body takes this process seconds, so each request gets a session of its own, opened afterwards.
    const bytes = text && Buffer.from(text());
    const peer = connect(bgpPort, "127.0.0.1");
    peer.write(Buffer.concat([OPEN, KEEPALIVE]));
    const keepalives = setInterval(() => peer.write(KEEPALIVE), KEEPALIVE_MS / 2);
    await once(peer, "data");
    let [heard, silence, slowestGet] = [performance.now(), 0, 0];
    peer.on("data", () => ([silence, heard] = [Math.max(silence, performance.now() - heard), performance.now()]));
    const start = performance.now();
    let ms = 0;
    const answered = send(url + path, method, bytes, type).finally(() => (ms = performance.now() - start));
    while (ms === 0) {
      const asked = performance.now();
      if ((await send(url + SMALL_GET, "GET")) !== 200) throw new Error("The small GET failed");
      slowestGet = Math.max(slowestGet, performance.now() - asked);
      await sleep(20);
    }
    if ((await answered) !== expected) throw new Error(`${name} got status ${await answered}`);
    if (peer.readableEnded) throw new Error(`The session ended during ${name}`);
    const keepaliveDelay = Math.max(0, silence - KEEPALIVE_MS, performance.now() - heard - KEEPALIVE_MS);
    clearInterval(keepalives);
    await once(peer.end(), "close");
    const [total, get, keepalive] = [ms, slowestGet, keepaliveDelay].map(Math.round);
    console.log(JSON.stringify({ name, total, get, keepalive }));
  }
});
