// Routes that have an encoding, but that a neighbor of one dialect or the other must not be sent.
import { findExtensions } from "./extensions.js";
import type { AnyAttributes, AnyRoute, Family } from "./model.js";
import { routeFields } from "./nlri/flow.js";
import type { Fault } from "./octets/writer.js";
import type { Dialect } from "./options.js";
import { decodeRouteKey, routeKey } from "./packed.js";
import { forbiddenRoute } from "./update/routes.js";

/** Why the route with this key must be held back from a neighbor, if it must. */
export function routeObstacle(key: string, dialect: Dialect): string | undefined {
  const route = decodeRouteKey(key);
  if (routeFields(route)?.fields["ldp-mp-opaque-value"] === undefined) {
    return forbiddenRoute(route) ?? (dialect === "odl" ? odlRouteFault(route)?.reason : undefined);
  }
  if (dialect === "rfc") return "ldp-mp-opaque-value in a route has no standard encoding";
  return routeKey(route) === key ? undefined : "ldp-mp-opaque-value came in a form that OpenDaylight cannot read back";
}

/** Why routes with these attributes must be held back from a neighbor, if they must. */
export function attributesObstacle(attributes: AnyAttributes, family: Family, dialect: Dialect): string | undefined {
  if (dialect === "odl") return odlNextHopFault(family, attributes)?.reason;
  return attributes["pmsi-tunnel"]?.["mldp-mp2mp-lsp"] && "mldp-mp2mp-lsp without a root has no standard encoding";
}

export function odlRouteFault(route: AnyRoute): Fault | undefined {
  const at = findExtensions(route).find(([member]) => member !== "attributes");
  return at && { at, reason: `OpenDaylight cannot read ${at.at(-1)}` };
}

export function odlNextHopFault(family: Family, attributes: AnyAttributes): Fault | undefined {
  if (family === "ipv6" || attributes["ipv6-next-hop"] === undefined) return undefined;
  return {
    at: ["attributes", "ipv6-next-hop"],
    reason: "OpenDaylight cannot read an IPv6 next hop in the IPv4 family",
  };
}
