// From the route lists of an edited tree to the steps that bring the store's tables in line with them.
import { FAMILY, ROUTE_FAMILIES } from "../../bgp/families.js";
import type { Route } from "../../bgp/model.js";
import { EditedList } from "../../restconf/server/data/lists.js";
import { RestconfError } from "../../restconf/server/errors.js";
import { APPLICATION_RIB, checkRoutes, encodeValidRoutes, type OnWarning, routesPath } from "../../rib/check.js";
import { type TableId, tableKey } from "../../rib/draft.js";
import { slotOf } from "../../rib/path.js";
import { objectsAt } from "../../rib/settings.js";
import type { JsonObject } from "../../yang/data.js";
import { RouteList } from "../route-list.js";
import type { RouteWarnings } from "./route-warnings.js";
import { inSteps, type Planning } from "./steps.js";

/** More than any route that fits in a BGP message needs. A route is stored and reported in one piece. */
const LONGEST_ROUTE = 4 * 2 ** 20;

interface ChangedList {
  readonly table: TableId;
  /** Changes to the stored routes, or all that the table is to hold. */
  readonly routes: EditedList | readonly Route[];
}

/** Takes the routes out of an edited tree. `filled` are the tables that held routes before the edit. */
export function detachRoutes(
  edited: JsonObject,
  filled: readonly TableId[],
): { config: JsonObject; lists: ChangedList[] } {
  const lists = new Map<string, ChangedList>(filled.map((table) => [tableKey(table), { table, routes: [] }]));
  const detach = (ribId: string, entry: JsonObject): JsonObject => {
    const family = ROUTE_FAMILIES.find((each) => FAMILY[each].container in entry);
    if (!family) return entry;
    const table = { ribId, family };
    requireOwnTable(table, entry);
    const { container, list } = FAMILY[family];
    const { [list]: routes, ...rest } = entry[container] as JsonObject;
    if (routes instanceof RouteList) lists.delete(tableKey(table));
    else if (routes) lists.set(tableKey(table), { table, routes: routes as ChangedList["routes"] });
    return { ...entry, [container]: rest };
  };
  const ribs = objectsAt(edited, APPLICATION_RIB).map((rib) =>
    rib.tables ? { ...rib, tables: objectsAt(rib, "tables").map((entry) => detach(rib.id as string, entry)) } : rib,
  );
  return { config: ribs.length > 0 ? { ...edited, [APPLICATION_RIB]: ribs } : edited, lists: [...lists.values()] };
}

/** The model lets any table hold the routes of any family. */
function requireOwnTable({ ribId, family }: TableId, entry: JsonObject): void {
  const { afi, safi } = FAMILY[family].tableKeys;
  if (entry.afi === afi && entry.safi === safi) return;
  const path = routesPath(ribId, family);
  const written = path.with(1, { ...path[1]!, keys: [entry.afi as string, entry.safi as string] });
  throw RestconfError.at(written, 400, "invalid-value", `these routes belong in the table of ${afi} and ${safi}`);
}

interface TablePlanning {
  readonly warnings: RouteWarnings;
  /** Each route is as the request's body had it, and that was validated as whole routes. */
  readonly areRoutesValid: boolean;
}

/** New routes go in before old ones go out, so that a route which only changes its key is never withdrawn. */
export function* planTable({ table, routes }: ChangedList, planning: TablePlanning): Planning {
  if (!(routes instanceof EditedList)) {
    yield* planPuts(table, routes, true, planning);
    yield { kind: "prune", table };
    return;
  }
  const changes = [...routes.changes.values()];
  const written = changes.flatMap(({ entry }) => entry ?? []) as Route[];
  yield* planPuts(table, written, false, planning);
  const deleted = changes.flatMap(({ keys, entry }) => (entry ? [] : slotOf(keys[0] as string, keys[1] as number)));
  for (const slots of inSteps(deleted)) yield { kind: "delete", table, slots };
}

function* planPuts(table: TableId, all: readonly Route[], isWhole: boolean, planning: TablePlanning): Planning {
  const { ribId, family } = table;
  const onWarning: OnWarning = (route, warning) => planning.warnings.add(table, route, warning);
  for (const some of inSteps(all)) {
    const routes = planning.areRoutesValid
      ? encodeValidRoutes(family, some, onWarning)
      : checkRoutes(ribId, family, some, onWarning);
    if (routes.some(({ written }) => written.json.length > LONGEST_ROUTE)) {
      const message = `a route is longer than ${LONGEST_ROUTE} characters as JSON`;
      throw RestconfError.at(routesPath(ribId, family), 413, "too-big", message);
    }
    yield { kind: "put", table, routes, isWhole };
  }
}
