// Routes that have an encoding, but that a neighbor of one dialect or the other must not be sent.
import { findExtensions } from "./extensions.js";
import { FAMILY, isMvpnFamily } from "./families.js";
import type { AnyAttributes, AnyRoute, RouteFamily } from "./model.js";
import { routeFields } from "./nlri/flow.js";
import { forbiddenRoute } from "./nlri/mvpn.js";
import { RD_SIZE } from "./nlri/route-distinguisher.js";
import { RouteType } from "./nlri/route-types.js";
import { base64Octet } from "./octets/base64.js";
import type { ValueError } from "./octets/writer.js";
import type { Dialect } from "./options.js";
import { decodeRouteKey, routeKey } from "./packed.js";

const AFTER_RD = 2 + RD_SIZE;
/** Where the source's length is in a route of each type that has one. */
const SOURCE_AT: Readonly<Record<number, number>> = {
  [RouteType.SELECTIVE]: AFTER_RD,
  [RouteType.SOURCE_ACTIVE]: AFTER_RD,
  [RouteType.SHARED_JOIN]: AFTER_RD + 4,
  [RouteType.SOURCE_JOIN]: AFTER_RD + 4,
};

/** Why the route with this key must be held back from a neighbor, if it must. */
export function routeObstacle(key: string, dialect: Dialect, family: RouteFamily = "ipv4"): string | undefined {
  if (!isMvpnFamily(family) || (dialect === "rfc" && !mayHaveOddGroup(key))) return undefined;
  const route = decodeRouteKey(key);
  if (routeFields(route)?.fields["ldp-mp-opaque-value"] === undefined) {
    return forbiddenRoute(route) ?? (dialect === "odl" ? odlRouteError(route)?.reason : undefined);
  }
  if (dialect === "rfc") return "ldp-mp-opaque-value in a route has no standard encoding";
  return routeKey(route) === key ? undefined : "ldp-mp-opaque-value came in a form that OpenDaylight cannot read back";
}

/** False when a look at the key shows no group, or an address that is allowed. It saves decoding each route sent. */
function mayHaveOddGroup(key: string): boolean {
  const start = base64Octet(key, 0) === RouteType.LEAF ? 2 : 0;
  const type = base64Octet(key, start);
  const sourceAt = SOURCE_AT[type];
  if (sourceAt === undefined) return false;
  const groupAt = start + sourceAt + 1 + (base64Octet(key, start + sourceAt) >> 3);
  const length = base64Octet(key, groupAt);
  if (length !== 32 && length !== 128) return true;
  return type === RouteType.SOURCE_ACTIVE && (length === 128 || base64Octet(key, groupAt + 1) === 232);
}

/** Why routes with these attributes must be held back from a neighbor, if they must. */
export function attributesObstacle(
  attributes: AnyAttributes,
  family: RouteFamily,
  dialect: Dialect,
): string | undefined {
  if (dialect === "odl") return odlNextHopError(family, attributes)?.reason;
  if (needsExtendedNextHop(attributes, family)) return EXTENDED_NEXT_HOP;
  return attributes["pmsi-tunnel"]?.["mldp-mp2mp-lsp"] && "mldp-mp2mp-lsp without a root has no standard encoding";
}

export const EXTENDED_NEXT_HOP =
  "a VPN-IPv4 route with an IPv6 next hop needs the extended next hop capability (RFC 8950)";

export function needsExtendedNextHop(attributes: AnyAttributes, family: RouteFamily): boolean {
  return attributes["ipv6-next-hop"] !== undefined && !isMvpnFamily(family) && FAMILY[family].version === "ipv4";
}

export function odlRouteError(route: AnyRoute): ValueError | undefined {
  const at = findExtensions(route).find(([member]) => member !== "attributes");
  return at && { at, reason: `OpenDaylight cannot read ${at.at(-1)}` };
}

export function odlNextHopError(family: RouteFamily, { "ipv6-next-hop": hop }: AnyAttributes): ValueError | undefined {
  if (hop === undefined) return undefined;
  const { version, labelled } = FAMILY[family];
  const at = ["attributes", "ipv6-next-hop"];
  if (version === "ipv4") return { at, reason: "OpenDaylight cannot read an IPv6 next hop in the IPv4 family" };
  if (!labelled || hop["link-local"] === undefined) return undefined;
  return { at: [...at, "link-local"], reason: "OpenDaylight cannot read a link-local next hop of a VPN-IPv6 route" };
}
