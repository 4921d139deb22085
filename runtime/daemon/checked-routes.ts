import { setImmediate as nextTurn } from "node:timers/promises";
import type { MvpnRoute } from "../bgp/model.js";
import type { CheckedRoute } from "../rib/application-rib.js";
import { APPLICATION_RIB, checkRoutes } from "../rib/check.js";
import type { Draft } from "../rib/draft.js";
import { FAMILIES, ROUTE_LIST, ROUTES_MEMBER } from "../rib/locations.js";
import { objectsAt } from "../rib/settings.js";
import { type JsonObject, ValidationError } from "../yang/data.js";
import type { TableId } from "./route-list.js";
import type { RouteWarnings } from "./route-warnings.js";

/** Routes in one turn of the event loop. */
const SLICE = 500;

/** By the object in a request's body. An edit copies what it changes, so a route found here is still as checked. */
const checkedAhead = new WeakMap<MvpnRoute, CheckedRoute>();

/** Checks the routes in a tree a slice at a time, so that their transaction holds up BGP and HTTP less. */
export async function checkAhead(config: JsonObject): Promise<void> {
  for (const rib of objectsAt(config, APPLICATION_RIB)) {
    for (const family of FAMILIES) {
      const routes = objectsAt(rib, "tables", ROUTES_MEMBER[family], ROUTE_LIST) as MvpnRoute[];
      for (let first = 0; first < routes.length; first += SLICE) {
        await nextTurn();
        checkSlice({ ribId: rib.id as string, family }, routes.slice(first, first + SLICE));
      }
    }
  }
}

export interface RouteWrite {
  readonly transaction: Draft;
  readonly warnings: RouteWarnings;
}

export function putRoute({ transaction, warnings }: RouteWrite, table: TableId, route: MvpnRoute): void {
  const checked = checkedAhead.get(route) ?? checkRoutes(table.ribId, table.family, [route])[0]!;
  transaction.putChecked(table.ribId, table.family, checked);
  warnings.add(table, route, checked.warnings);
}

function checkSlice({ ribId, family }: TableId, routes: readonly MvpnRoute[]): void {
  try {
    checkRoutes(ribId, family, routes).forEach((checked, index) => checkedAhead.set(routes[index]!, checked));
  } catch (error) {
    // A PATCH may hold parts of routes. The transaction judges what they become.
    if (!(error instanceof ValidationError)) throw error;
  }
}
