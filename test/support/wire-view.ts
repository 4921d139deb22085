// Restates decoded routes in the terms of wire-vectors.json.
import { encodeAnnouncements } from "../../runtime/bgp/index.js";
import { attributesOf, routeWith } from "../bgp/support.js";

const ROUTE_TYPES: Record<string, number> = {
  "intra-as-i-pmsi-a-d": 1,
  "inter-as-i-pmsi-a-d": 2,
  "s-pmsi-a-d": 3,
  "wildcard-s-pmsi-a-d": 3,
  "leaf-a-d": 4,
  "source-active-a-d": 5,
  "shared-tree-join": 6,
  "source-tree-join": 7,
  "mldp-s-pmsi-a-d": 0x43,
  "mldp-leaf-a-d": 0x44,
  "mldp-source-tree-join": 0x47,
};
const TUNNEL_TYPES: Record<string, number> = {
  "rsvp-te-p2mp-lsp": 1,
  "mldp-p2mp-lsp": 2,
  "pim-ssm-tree": 3,
  "pim-sm-tree": 4,
  "bidir-pim-tree": 5,
  "ingress-replication": 6,
  "mldp-mp2mp-lsp": 7,
  "rooted-mldp-mp2mp-lsp": 7,
  "transport-tunnel": 8,
  bier: 11,
};
const FEC_TYPES: Record<string, number> = { p2mp: 6, "mp2mp-upstream": 7, "mp2mp-downstream": 8 };

const localName = (member: string) => member.replace(/^.*:/, "");
const bareHex = (text?: string) => text?.replaceAll(":", "");

/** The one member whose value is an object, and that value. */
function caseOf(holder: object): [string, any] | [] {
  const found = Object.entries(holder).find(([member, value]) => member !== "attributes" && typeof value === "object");
  return found ? [localName(found[0]), found[1]] : [];
}

function opaqueView(element: any) {
  const { "opaque-type": type, "opaque-extended-type": extended, opaque } = element;
  return { type, "extended-type": extended, value: bareHex(opaque) };
}

function fecView(fec: any) {
  const root = fec["root-node-address"];
  return {
    "fec-type": FEC_TYPES[fec["fec-type"] ?? "p2mp"],
    "address-family": root.includes(":") ? 2 : 1,
    root,
    opaque: fec["opaque-value"].map(opaqueView),
  };
}

export function nlriView(holder: object): object {
  const [name, outer] = caseOf(holder);
  const body = outer["c-multicast"] ?? outer;
  return {
    type: ROUTE_TYPES[name!],
    "global-table": name === "global-table" || undefined,
    key: name!.endsWith("leaf-a-d") ? nlriView(body) : undefined,
    rd: body["route-distinguisher"],
    "source-as": body["source-as"],
    source: body["multicast-source"],
    group: body["c-g-address"] ?? body["multicast-group"],
    opaque: body["ldp-mp-opaque-value"] && [opaqueView(body["ldp-mp-opaque-value"])],
    fec: body.fec && fecView(body.fec),
    "ingress-pe": body["ingress-pe"],
    originator: body["orig-route-ip"],
  };
}

function identifierView(body: any) {
  if (body["root-node-address"]) return { fec: fecView(body) };
  if (body.opaque) return { opaque: [opaqueView(body)] };
  if (body["receiving-endpoint-address"]) return { endpoint: body["receiving-endpoint-address"] };
  return { ...body, "local-number": bareHex(body["local-number"]) };
}

function tunnelView(tunnel: any) {
  const [name, body = {}] = caseOf(tunnel);
  const { "leaf-information-required": required, "mpls-label": label = 0 } = tunnel;
  const lowBits = tunnel["yangcast-mvpn:label-low-bits"];
  return {
    flags: Number(required) + (tunnel["yangcast-mvpn:other-flags"] ?? 0),
    "leaf-information-required": required,
    "tunnel-type": name ? TUNNEL_TYPES[name] : 0,
    label,
    "label-field": lowBits && label * 16 + lowBits,
    ...identifierView(body),
  };
}

function communityView(community: any) {
  const [name = "", outer] = caseOf(community);
  const kind = /route-target|source-as|vrf-route-import/.exec(name)?.[0];
  if (!kind) {
    const [message] = encodeAnnouncements("ipv4", [routeWith({ "extended-communities": [community] })]);
    return { raw: attributesOf(message)[16].slice(3) };
  }
  const body = caseOf(outer)[1] ?? outer;
  const global = body["global-administrator"] ?? body["as-number"];
  const local = body["local-administrator"] ?? 0;
  return {
    kind,
    type: typeof global === "string" ? 1 : name.includes("as-4") ? 2 : 0,
    global,
    local: typeof local === "string" ? Number.parseInt(Buffer.from(local, "base64").toString("hex"), 16) : local,
  };
}

export function attributesView(attributes: any) {
  const labels = attributes["pe-distinguisher-labels-attribute"]?.["pe-distinguisher-label-attribute"];
  return {
    origin: attributes.origin.value,
    med: attributes["multi-exit-disc"]?.med,
    "local-pref": attributes["local-pref"]?.pref,
    "originator-id": attributes["originator-id"]?.originator,
    "cluster-list": attributes["cluster-id"]?.cluster,
    "next-hop": (attributes["ipv4-next-hop"] ?? attributes["ipv6-next-hop"]).global,
    pmsi: attributes["pmsi-tunnel"] && tunnelView(attributes["pmsi-tunnel"]),
    "extended-communities": attributes["extended-communities"]?.map(communityView),
    "ipv6-extended-communities": attributes["yangcast-mvpn:ipv6-extended-communities"]?.map((community: any) => {
      const [kind, body] = caseOf(community);
      return { kind, global: body["global-administrator"], local: body["local-administrator"] };
    }),
    "pe-distinguisher-labels": labels?.map((entry: any) => ({ pe: entry["pe-address"], label: entry["mpls-label"] })),
  };
}
