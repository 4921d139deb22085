import { model } from "../../generated/model.js";
import { serialize } from "../restconf/server/answer.js";
import type { EventFeed } from "../restconf/server/event-stream.js";
import type { Encoding } from "../restconf/server/http/media-types.js";
import type { RibChange } from "../rib/changes.js";
import { routesPath } from "../rib/check.js";
import { ROUTE_LIST } from "../rib/locations.js";
import type { RibStore } from "../rib/store.js";
import type { JsonObject } from "../yang/data.js";
import type { SchemaNode } from "../yang/schema.js";

/** One write can change a whole table at once, before any reader has had its turn. */
const BACKLOG = 250_000;

export function ribFeed(store: Pick<RibStore, "subscribe">): EventFeed {
  return {
    name: "rib",
    description: "Each change to an application RIB or a Loc-RIB.",
    backlog: BACKLOG,
    overflow: (encoding) => textOf(model.root, { "yangcast-events:overflow": {} }, encoding),
    subscribe: (listener) => store.subscribe((change) => listener((encoding) => routeChange(change, encoding))),
  };
}

function routeChange(change: RibChange, encoding: Encoding): string {
  const { table, ribId, family, action, routeKey, pathId } = change;
  const facts = { table, "rib-id": ribId, family, action, "route-key": routeKey, "path-id": pathId };
  const text = textOf(model.root, { "yangcast-events:route-change": facts }, encoding);
  if (action === "delete") return text;
  // The route is anydata, which the writers know no schema for, so it is written by its own and set in.
  const route = textOf(routesPath(ribId, family).at(-1)!.node, { [ROUTE_LIST]: [change.route] }, encoding);
  const end = encoding === "json" ? "}}" : "</route-change>";
  return text.slice(0, -end.length) + (encoding === "json" ? `,"route":${route}` : `<route>${route}</route>`) + end;
}

function textOf(parent: SchemaNode, members: JsonObject, encoding: Encoding): string {
  return [...serialize(parent, members, encoding)].join("");
}
