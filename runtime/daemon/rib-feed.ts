import { model } from "../../generated/model.js";
import { FAMILY, MVPN_FAMILIES, VPN_FAMILIES } from "../bgp/families.js";
import type { RouteFamily } from "../bgp/model.js";
import type { EventFeed } from "../restconf/server/event-log.js";
import type { RibChange } from "../rib/changes.js";
import { ROUTE_NODES } from "../rib/check.js";
import type { RibStore } from "../rib/store.js";
import type { JsonObject } from "../yang/data.js";
import { writeXml } from "../yang/payloads.js";
import type { SchemaNode } from "../yang/schema.js";

const MODULE = "yangcast-events";

const STREAMS = [
  { name: "rib", routes: "MCAST-VPN", families: MVPN_FAMILIES, notification: "route-change" },
  { name: "vpn-rib", routes: "VPN-IP", families: VPN_FAMILIES, notification: "vpn-route-change" },
];

export function ribFeeds(store: Pick<RibStore, "subscribe">): EventFeed[] {
  return STREAMS.map(({ name, routes, families, notification }) => ({
    name,
    description: `Each change to the ${routes} routes of an application RIB or a Loc-RIB.`,
    overflow: JSON.stringify({ [`${MODULE}:overflow`]: {} }),
    toXml,
    subscribe: (listener) =>
      store.subscribe<RouteFamily>((change) => listener(toJson(notification, change)), { families }),
  }));
}

function toJson(notification: string, change: RibChange<RouteFamily>): string {
  const { table, ribId, family, action, routeKey, pathId } = change;
  const route = action === "put" ? { [ROUTE_NODES[family].qualifiedName]: [change.route] } : undefined;
  const members = { table, "rib-id": ribId, family, action, "route-key": routeKey, "path-id": pathId, route };
  return JSON.stringify({ [`${MODULE}:${notification}`]: members });
}

function toXml(json: string): string {
  const [name, { route, ...facts }] = Object.entries(JSON.parse(json) as Record<string, JsonObject>)[0]!;
  const text = xmlOf(model.root, { [name]: facts });
  if (!route) return text;
  // The route is anydata, which the writer knows no schema for, so it is written by its own and set in.
  const family = facts.family as RouteFamily;
  const [entries] = Object.values(route);
  const end = text.lastIndexOf("</");
  const inner = xmlOf(ROUTE_NODES[family].parent!, { [FAMILY[family].list]: entries });
  return `${text.slice(0, end)}<route>${inner}</route>${text.slice(end)}`;
}

function xmlOf(parent: SchemaNode, members: JsonObject): string {
  return [...writeXml(parent, members)].join("");
}
