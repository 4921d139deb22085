// The input of the benchmarks: the seeded network as routes and tables, and a plain route for tests that need any.
import { closeSync, fsyncSync, openSync, writeSync } from "node:fs";
import { address, mixedRoute } from "./network.js";

export { mixedRoute, mixedUpdate, VPN_ROUTES_PER_UPDATE, vpnRoute } from "./network.js";

const PE_COUNT = 400;
const ODL = "urn:opendaylight:params:xml:ns:yang:";

function nlri(index: number, pe: string) {
  const distinguisher = index % 2 === 0 ? `${address(10, index)}:${index % 500}` : `0:65000:${index}`;
  const vpn = { "route-distinguisher": distinguisher };
  const sender = { ...vpn, "multicast-source": address(172, index) };
  const channel = { ...sender, "c-g-address": address(232, index) };
  const selective = { "s-pmsi-a-d": { ...channel, "orig-route-ip": pe } };
  const customer = { "c-multicast": { ...channel, "source-as": 65000 } };
  switch (index % 7) {
    case 0:
      return { "intra-as-i-pmsi-a-d": { ...vpn, "orig-route-ip": pe } };
    case 1:
      return { "inter-as-i-pmsi-a-d": { ...vpn, "source-as": 64512 + (index % 100) } };
    case 2:
      return selective;
    case 3:
      return { "leaf-a-d": { ...selective, "orig-route-ip": address(11, index % PE_COUNT) } };
    case 4:
      return { "source-active-a-d": { ...sender, "multicast-group": address(239, index) } };
    case 5:
      return { "shared-tree-join": customer };
    default:
      return { "source-tree-join": customer };
  }
}

/** The seven route types in turn, each with a route target, the first three with a tunnel. No two have the same NLRI. */
export function route(index: number): any {
  const pe = address(10, index % PE_COUNT);
  const tunnel = {
    "leaf-information-required": false,
    "mpls-label": 16 + (index % 100_000),
    "pim-ssm-tree": { "p-address": pe, "p-multicast-group": address(232, index) },
  };
  return {
    "route-key": `r${index}`,
    "path-id": 0,
    ...nlri(index, pe),
    attributes: {
      origin: { value: "igp" },
      "ipv4-next-hop": { global: pe },
      "local-pref": { pref: 100 },
      "extended-communities": [
        { transitive: true, "route-target-ipv4": { "global-administrator": pe, "local-administrator": index % 500 } },
      ],
      ...(index % 7 < 3 && { "pmsi-tunnel": tunnel }),
    },
  };
}

// Written without the product's own writers, so that the benchmark's input does not depend on what it measures.
export function asXml(members: object): string {
  let xml = "";
  for (const [name, member] of Object.entries(members)) {
    for (const item of [member].flat()) {
      const declaration =
        typeof item === "string" && item.startsWith("bgp-types:") ? ` xmlns:bgp-types="${ODL}bgp-types"` : "";
      xml += `<${name}${declaration}>${typeof item === "object" ? asXml(item ?? {}) : item}</${name}>`;
    }
  }
  return xml;
}

const jsonTable = (version: string) =>
  `{"afi":"bgp-types:${version}-address-family","safi":"bgp-mvpn:mcast-vpn-subsequent-address-family",` +
  `"bgp-mvpn-${version}:mvpn-routes-${version}":{"mvpn-route":[`;

const xmlTable = (version: string) =>
  `<tables><afi xmlns:a="${ODL}bgp-types">a:${version}-address-family</afi>` +
  `<safi xmlns:s="${ODL}bgp:mvpn">s:mcast-vpn-subsequent-address-family</safi>` +
  `<mvpn-routes-${version} xmlns="${ODL}bgp:mvpn:${version}">`;

/** The text around the routes of a Loc-RIB with an IPv4 table, and the line of each. */
export const LOC_RIB = {
  json: {
    before: `{"bgp-rib:bgp-rib":{"rib":[{"id":"bench","loc-rib":{"tables":[${jsonTable("ipv4")}`,
    line: (entry: object, isFirst: boolean) => `${isFirst ? "" : ","}\n${JSON.stringify(entry)}`,
    toIpv6: `\n]}},${jsonTable("ipv6")}`,
    after: "\n]}}]}}]}}\n",
  },
  xml: {
    before: `<bgp-rib xmlns="${ODL}bgp-rib"><rib><id>bench</id><loc-rib>${xmlTable("ipv4")}`,
    line: (entry: object) => `\n${asXml({ "mvpn-route": entry })}`,
    toIpv6: `\n</mvpn-routes-ipv4></tables>${xmlTable("ipv6")}`,
    after: "\n</mvpn-routes-ipv4></tables></loc-rib></rib></bgp-rib>\n",
  },
};

/** Writes a Loc-RIB of `count` mixed routes, one a line, as OpenDaylight would hold them. A quarter are IPv6. */
export function writeTable(file: string, count: number, encoding: "json" | "xml") {
  const { before, line, toIpv6, after } = LOC_RIB[encoding];
  const descriptor = openSync(file, "w");
  let pending = before;
  const firstIpv6 = Math.floor(0.75 * count);
  for (let index = 0; index < count; index++) {
    if (index === firstIpv6) pending += toIpv6;
    pending += line(mixedRoute(index, index < firstIpv6 ? "ipv4" : "ipv6", true), index === 0 || index === firstIpv6);
    if (pending.length < 1 << 20) continue;
    writeSync(descriptor, pending);
    pending = "";
  }
  writeSync(descriptor, pending + after.replace("ipv4", "ipv6"));
  // Otherwise the kernel writes it out during the first rounds.
  fsyncSync(descriptor);
  closeSync(descriptor);
}
