import { isVpnRoute } from "../bgp/families.js";
import type { Attributes, Route } from "../bgp/model.js";
import { isObject, type JsonObject, splitName } from "../yang/data.js";
import { decodeBase64 } from "../yang/text.js";

/** Each case of a route, without its module, and its route type on the wire. */
export const ROUTE_TYPES = {
  "intra-as-i-pmsi-a-d": 1,
  "inter-as-i-pmsi-a-d": 2,
  "s-pmsi-a-d": 3,
  "leaf-a-d": 4,
  "source-active-a-d": 5,
  "shared-tree-join": 6,
  "source-tree-join": 7,
  "wildcard-s-pmsi-a-d": 3,
  "mldp-s-pmsi-a-d": 0x43,
  "mldp-leaf-a-d": 0x44,
  "mldp-source-tree-join": 0x47,
  "raw-route": undefined,
} as const;

export type RouteType = keyof typeof ROUTE_TYPES;

/** What the route types have in common, flat. A Leaf A-D route has the distinguisher and flow of its key. */
interface NlriSummary {
  type?: RouteType;
  typeNumber?: number;
  routeDistinguisher?: string;
  source?: string;
  group?: string;
  originator?: string;
  sourceAs?: string;
  /** Of a VPN-IP route, which has no type. */
  prefix?: string;
}

const FIELDS = new Map<string, Exclude<keyof NlriSummary, "type" | "typeNumber">>([
  ["route-distinguisher", "routeDistinguisher"],
  ["multicast-source", "source"],
  ["c-g-address", "group"],
  ["multicast-group", "group"],
  ["orig-route-ip", "originator"],
  ["source-as", "sourceAs"],
]);

export function isRouteType(name: string): name is RouteType {
  return Object.hasOwn(ROUTE_TYPES, name);
}

export function summarizeNlri(route: Route): NlriSummary {
  if (isVpnRoute(route)) return { routeDistinguisher: route["route-distinguisher"], prefix: route.prefix };
  for (const [member, nlri] of Object.entries<unknown>(route)) {
    const [, type] = splitName(member);
    if (!isRouteType(type) || !isObject(nlri)) continue;
    return addFields({ type, typeNumber: ROUTE_TYPES[type] ?? Number(nlri["route-type"]) }, nlri);
  }
  return {};
}

/** Inner objects come first, so that a Leaf A-D route's own originator replaces that of its key. */
function addFields(summary: NlriSummary, nlri: JsonObject): NlriSummary {
  for (const inner of Object.values(nlri)) if (isObject(inner)) addFields(summary, inner);
  for (const [member, value] of Object.entries(nlri)) {
    const field = FIELDS.get(member);
    if (field) summary[field] = String(value);
  }
  return summary;
}

/** Each as `AS:N`, `a.b.c.d:N` or `[IPv6]:N`. */
export function routeTargetsOf(attributes: Attributes | undefined): string[] {
  const targets: string[] = [];
  for (const community of attributes?.["extended-communities"] ?? []) {
    const as2 = community["route-target-extended-community"];
    const as4 = community["as-4-route-target-extended-community"]?.["as-4-specific-common"];
    const ipv4 = community["route-target-ipv4"];
    if (as2) targets.push(`${as2["global-administrator"] ?? 0}:${numberIn(as2["local-administrator"])}`);
    if (as4) targets.push(`${as4["as-number"]}:${as4["local-administrator"]}`);
    if (ipv4) targets.push(`${ipv4["global-administrator"]}:${ipv4["local-administrator"] ?? 0}`);
  }
  for (const { "route-target": ipv6 } of attributes?.["yangcast-mvpn:ipv6-extended-communities"] ?? []) {
    if (ipv6) targets.push(`[${ipv6["global-administrator"]}]:${ipv6["local-administrator"]}`);
  }
  return targets;
}

function numberIn(base64 = ""): number {
  return decodeBase64(base64)?.reduce((number, octet) => number * 256 + octet, 0) ?? 0;
}
