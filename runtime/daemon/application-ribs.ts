// The store keeps application routes apart from the rest of the configuration. RESTCONF shows them as one tree.
import { model } from "../../generated/model.js";
import type { MvpnRoute } from "../bgp/model.js";
import { EditedList } from "../restconf/server/data/lists.js";
import { TreeDraft } from "../restconf/server/data/tree-draft.js";
import { RestconfError } from "../restconf/server/errors.js";
import { APPLICATION_RIB, routesPath } from "../rib/check.js";
import { FAMILIES, ROUTE_LIST, ROUTES_MEMBER, TABLE_KEYS } from "../rib/locations.js";
import { slotOf } from "../rib/path.js";
import { objectsAt } from "../rib/settings.js";
import type { JsonObject } from "../yang/data.js";
import { putRoute, type RouteWrite } from "./checked-routes.js";
import { RouteList, type TableId } from "./route-list.js";

/** Both tables of each RIB that a configuration names, and of each of the others. */
export function tablesOf(config: JsonObject, otherRibIds: readonly string[]): TableId[] {
  const named = objectsAt(config, APPLICATION_RIB).map(({ id }) => id as string);
  return [...new Set([...named, ...otherRibIds])].flatMap((ribId) => FAMILIES.map((family) => ({ ribId, family })));
}

/** The stored configuration with each table that has routes in its place, under ancestors made if need be. */
export function attachRoutes(
  config: JsonObject,
  tables: readonly TableId[],
  listOf: (table: TableId) => RouteList,
): JsonObject {
  const draft = new TreeDraft(model.root, config);
  for (const table of tables) {
    const list = listOf(table);
    if (list.size === 0) continue;
    const path = routesPath(table.ribId, table.family);
    draft.set([...path, { node: path.at(-1)!.node.child(ROUTE_LIST)! }], list);
  }
  return draft.finish();
}

/** Brings the tables in line with an edited tree, and gives the tree without its routes. */
export function storeRoutes(config: JsonObject, tables: readonly TableId[], write: RouteWrite): JsonObject {
  const { transaction } = write;
  const stored = new Set<string>();
  const detach = (ribId: string, table: JsonObject): JsonObject => {
    const family = FAMILIES.find((each) => ROUTES_MEMBER[each] in table);
    if (!family) return table;
    requireOwnTable({ ribId, family }, table);
    const { [ROUTE_LIST]: list, ...rest } = table[ROUTES_MEMBER[family]] as JsonObject;
    storeList(list, { ribId, family }, write);
    stored.add(`${family} ${ribId}`);
    return { ...table, [ROUTES_MEMBER[family]]: rest };
  };
  const ribs = objectsAt(config, APPLICATION_RIB).map((rib) =>
    rib.tables ? { ...rib, tables: objectsAt(rib, "tables").map((table) => detach(rib.id as string, table)) } : rib,
  );
  for (const { ribId, family } of tables) if (!stored.has(`${family} ${ribId}`)) transaction.clear(ribId, family);
  return ribs.length > 0 ? { ...config, [APPLICATION_RIB]: ribs } : config;
}

/** The model lets any table hold the routes of any family. */
function requireOwnTable({ ribId, family }: TableId, table: JsonObject): void {
  const { afi, safi } = TABLE_KEYS[family];
  if (table.afi === afi && table.safi === safi) return;
  const path = routesPath(ribId, family);
  const written = path.with(1, { ...path[1]!, keys: [table.afi as string, table.safi as string] });
  throw RestconfError.at(written, 400, "invalid-value", `these routes belong in the table of ${afi} and ${safi}`);
}

function storeList(list: unknown, { ribId, family }: TableId, write: RouteWrite): void {
  const { transaction } = write;
  if (list instanceof RouteList) return;
  if (list === undefined) return transaction.clear(ribId, family);
  if (!(list instanceof EditedList)) return replaceRoutes(list as MvpnRoute[], { ribId, family }, write);
  for (const { keys, entry } of list.changes.values()) {
    if (entry) putRoute(write, { ribId, family }, entry as MvpnRoute);
    else transaction.delete(ribId, family, keys[0] as string, keys[1] as number);
  }
}

/** A route that stays as it was is not touched, so that peers do not hear of it again. */
function replaceRoutes(routes: readonly MvpnRoute[], { ribId, family }: TableId, write: RouteWrite): void {
  const { transaction } = write;
  const kept = new Set(routes.map((route) => slotOf(route["route-key"], route["path-id"])));
  for (const { "route-key": routeKey, "path-id": pathId } of transaction.routes(ribId, family)) {
    if (!kept.has(slotOf(routeKey, pathId))) transaction.delete(ribId, family, routeKey, pathId);
  }
  for (const route of routes) putRoute(write, { ribId, family }, route);
}
