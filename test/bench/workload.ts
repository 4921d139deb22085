// The benchmark table: the seven route types in turn, each with a route target, the first three with a tunnel.
import { closeSync, fsyncSync, openSync, writeSync } from "node:fs";

const PE_COUNT = 400;
const ODL = "urn:opendaylight:params:xml:ns:yang:";

function address(network: number, host: number) {
  return [network, (host >>> 16) & 0xff, (host >>> 8) & 0xff, host & 0xff].join(".");
}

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

/** The table's route number `index`; no two have the same NLRI. */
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

/** The same route as a route reflector passes it on. */
export function reflectedRoute(index: number): any {
  const { attributes, ...rest } = route(index);
  const reflection = {
    "originator-id": { originator: attributes["ipv4-next-hop"].global },
    "cluster-id": { cluster: ["10.255.0.1"] },
  };
  return { ...rest, attributes: { ...attributes, ...reflection } };
}

// Written without the product's own writers, so that the benchmark's input does not depend on what it measures.
export function asXml(members: object): string {
  let xml = "";
  for (const [name, member] of Object.entries(members)) {
    for (const item of [member].flat())
      xml += `<${name}>${typeof item === "object" ? asXml(item ?? {}) : item}</${name}>`;
  }
  return xml;
}

/** The text around the routes of a Loc-RIB, and the line of each. */
export const LOC_RIB = {
  json: {
    before: [
      '{"bgp-rib:bgp-rib":{"rib":[{"id":"bench","loc-rib":{"tables":[{',
      '"afi":"bgp-types:ipv4-address-family","safi":"bgp-mvpn:mcast-vpn-subsequent-address-family",',
      '"bgp-mvpn-ipv4:mvpn-routes-ipv4":{"mvpn-route":[',
    ].join(""),
    line: (index: number) => `${index > 0 ? "," : ""}\n${JSON.stringify(route(index))}`,
    after: "\n]}}]}}]}}\n",
  },
  xml: {
    before: [
      `<bgp-rib xmlns="${ODL}bgp-rib"><rib><id>bench</id><loc-rib><tables>`,
      `<afi xmlns:a="${ODL}bgp-types">a:ipv4-address-family</afi>`,
      `<safi xmlns:s="${ODL}bgp:mvpn">s:mcast-vpn-subsequent-address-family</safi>`,
      `<mvpn-routes-ipv4 xmlns="${ODL}bgp:mvpn:ipv4">`,
    ].join(""),
    line: (index: number) => `\n${asXml({ "mvpn-route": route(index) })}`,
    after: "\n</mvpn-routes-ipv4></tables></loc-rib></rib></bgp-rib>\n",
  },
};

/** Writes a Loc-RIB of `count` routes, one a line. */
export function writeTable(file: string, count: number, encoding: "json" | "xml") {
  const { before, line, after } = LOC_RIB[encoding];
  const descriptor = openSync(file, "w");
  let pending = before;
  for (let index = 0; index < count; index++) {
    pending += line(index);
    if (pending.length < 1 << 20) continue;
    writeSync(descriptor, pending);
    pending = "";
  }
  writeSync(descriptor, pending + after);
  // Otherwise the kernel writes it out during the first rounds.
  fsyncSync(descriptor);
  closeSync(descriptor);
}
