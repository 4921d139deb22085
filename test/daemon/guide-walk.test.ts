import { it } from "vitest";
import { type Walk, walkAsWritten, walkWithClient } from "../support/guide-walk.js";
import { ODL } from "../support/server.js";

const tag = (name: string, ...content: (string | number)[]) => `<${name}>${content.join("")}</${name}>`;

const vpn = tag("route-distinguisher", "198.51.100.4:12");
const origin = tag("orig-route-ip", "198.51.100.4");
const source = tag("multicast-source", "10.4.0.8");
const group = tag("c-g-address", "232.4.0.8");
const opaque = (hex: string) => tag("opaque-type", 1) + tag("opaque", hex);
const opaqueGroup = (hex: string) => tag("ldp-mp-opaque-value", opaque(hex));
const intraAs = tag("intra-as-i-pmsi-a-d", vpn, origin);
const interAs = tag("inter-as-i-pmsi-a-d", vpn, tag("source-as", 64510));
const tree = tag("p-address", "198.51.100.4") + tag("p-multicast-group", "232.9.0.1");

/** The route types that have a choice of group. */
function flows(groupXml: string) {
  const selective = tag("s-pmsi-a-d", vpn, source, groupXml, origin);
  const customer = tag("c-multicast", vpn, tag("source-as", 64510), source, groupXml);
  return [
    selective,
    tag("leaf-a-d", selective, origin),
    tag("shared-tree-join", customer),
    tag("source-tree-join", customer),
  ];
}

const nlris = [
  intraAs,
  interAs,
  tag("leaf-a-d", interAs, origin),
  tag("source-active-a-d", vpn, source, tag("multicast-group", "239.4.0.8")),
  ...flows(group),
  ...flows(opaqueGroup("00:00:00:2a")),
];

const tunnels = [
  tag("rsvp-te-p2mp-lsp", tag("p2mp-id", 42), tag("tunnel-id", 7), tag("extended-tunnel-id", "198.51.100.4")),
  tag(
    "mldp-p2mp-lsp",
    `<address-family xmlns:t="${ODL}bgp-types">t:ipv4-address-family</address-family>`,
    tag("root-node-address", "198.51.100.4"),
    tag("opaque-value", opaque("00:00:00:2a")),
  ),
  tag("pim-ssm-tree", tree),
  tag("pim-sm-tree", tree),
  tag("bidir-pim-tree", tree),
  tag("ingress-replication", tag("receiving-endpoint-address", "198.51.100.4")),
  tag("mldp-mp2mp-lsp", opaque("00:00:00:2a")),
];

const communities = [
  tag("source-as-extended-community", tag("global-administrator", 64510)),
  tag("source-as-4-extended-community", tag("global-administrator", 4200000001)),
  tag(
    "vrf-route-import-extended-community",
    tag(
      "inet4-specific-extended-community-common",
      tag("global-administrator", "198.51.100.4"),
      tag("local-administrator", "AAx="),
    ),
  ),
];

const extras = [
  ...tunnels.map((tunnel) =>
    tag("pmsi-tunnel", tag("leaf-information-required", "false"), tag("mpls-label", 300), tunnel),
  ),
  ...communities.map((community) => tag("extended-communities", tag("transitive", "true"), community)),
  tag(
    "pe-distinguisher-labels-attribute",
    tag("pe-distinguisher-label-attribute", tag("pe-address", "198.51.100.4"), tag("mpls-label", 301)),
  ),
];

function content(nlri: string, extra = "", nextHop = tag("ipv4-next-hop", tag("global", "198.51.100.4"))) {
  const attributes = tag("attributes", nextHop, "<as-path/>", tag("origin", tag("value", "igp")), extra);
  return tag("route-key", "mvpn") + tag("path-id", 0) + nlri + attributes;
}

const route = (nlri: string, extra?: string) =>
  `<mvpn-route xmlns="${ODL}bgp:mvpn:ipv4">${content(nlri, extra)}</mvpn-route>`;
const table = (family: string, nextHop: string) =>
  `<mvpn-routes xmlns="${ODL}bgp:mvpn:${family}">
    ${tag("mvpn-route", content(intraAs, "", tag(`${family}-next-hop`, tag("global", nextHop))))}</mvpn-routes>`;
const families = (...names: string[]) =>
  tag("afi-safis", ...names.map((name) => tag("afi-safi", tag("afi-safi-name", `${name}-MCAST-VPN`))));

const walk: Walk = {
  speaker: `<protocol xmlns="http://openconfig.net/yang/network-instance">
    <identifier xmlns:p="http://openconfig.net/yang/policy-types">p:BGP</identifier><name>bgp-example</name>
    <bgp xmlns="${ODL}bgp:openconfig-extensions">
      ${tag("global", tag("config", tag("as", 64510), tag("router-id", "198.51.100.4")), families("IPV4", "IPV6"))}
    </bgp></protocol>`,
  neighbor: `<neighbor xmlns="${ODL}bgp:openconfig-extensions">${tag("neighbor-address", "127.0.0.9")}${families("IPV6")}</neighbor>`,
  routes: [...nlris.map((nlri) => route(nlri)), ...extras.map((extra) => route(intraAs, extra))],
  badRoutes: flows(opaqueGroup("not-hex")).map((nlri) => route(nlri)),
  locRibs: { ipv4: table("ipv4", "198.51.100.4"), ipv6: table("ipv6", "2001:db8::4") },
};

it("takes every route, tunnel and community at the guide's URLs", () => walkAsWritten(walk));

it("takes them from the client at RFC 8040's", () => walkWithClient(walk));
