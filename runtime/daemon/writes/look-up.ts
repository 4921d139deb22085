import { model } from "../../../generated/model.js";
import { FAMILY, familyOfContainer, ROUTE_FAMILIES } from "../../bgp/families.js";
import type { Route } from "../../bgp/model.js";
import type { Change } from "../../restconf/server/change.js";
import { TreeDraft } from "../../restconf/server/data/tree-draft.js";
import { APPLICATION_RIB } from "../../rib/check.js";
import { type TableId, tableKey } from "../../rib/draft.js";
import { slotOf } from "../../rib/path.js";
import { objectsAt } from "../../rib/settings.js";
import type { JsonObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import { RouteList } from "../route-list.js";
import { inSteps, type Planning, type Snapshot } from "./steps.js";

type StoredTable = Snapshot["tables"][number];
type NamedRoute = readonly [table: TableId, slot: string];

/**
 * Asks the store for the routes that a change names, and gives lists that hold those and no others. So the cost of a
 * write does not depend on the size of its table.
 */
export function* lookUpRoutes(change: Change, { tables }: Snapshot): Planning<(table: StoredTable) => RouteList> {
  const known = new Map(tables.map((table) => [tableKey(table), new Map<string, string | undefined>()]));
  for (const [table, slot] of namedRoutes(change)) known.get(tableKey(table))?.set(slot, undefined);
  for (const table of tables) {
    const texts = known.get(tableKey(table))!;
    for (const slots of inSteps([...texts.keys()])) {
      const found = (yield { kind: "look-up", table, slots }) as (string | undefined)[];
      slots.forEach((slot, index) => texts.set(slot, found[index]));
    }
  }
  return (table) => listOf(table.size, known.get(tableKey(table))!);
}

function listOf(size: number, texts: ReadonlyMap<string, string | undefined>): RouteList {
  const notLookedUp = (): never => {
    throw new Error("A write needs a route that it did not look up");
  };
  const get = (routeKey: string, pathId = 0): JsonObject | undefined => {
    const slot = slotOf(routeKey, pathId);
    const text = texts.has(slot) ? texts.get(slot) : notLookedUp();
    return text === undefined ? undefined : (JSON.parse(text) as JsonObject);
  };
  return new RouteList({ size, get, [Symbol.iterator]: notLookedUp });
}

function* namedRoutes({ target, edits }: Change): Generator<NamedRoute> {
  yield* routeOnPath(target);
  for (const { operation, path, value } of edits) {
    yield* routeOnPath(path);
    // Any other operation on a node above a route does not depend on what the route was.
    if (operation === "merge" && !path[3]?.keys) yield* routesInValue(path, value);
  }
}

function routeOnPath([rib, , container, route]: DataPath): NamedRoute[] {
  const family = familyOfContainer(container?.node.qualifiedName);
  if (!family || !route?.keys) return [];
  return [[{ ribId: rib?.keys?.[0] as string, family }, slotOf(route.keys[0] as string, route.keys[1] as number)]];
}

function* routesInValue(path: DataPath, value: unknown): Generator<NamedRoute> {
  const draft = new TreeDraft(model.root, {});
  draft.set(path, value);
  for (const rib of objectsAt(draft.finish(), APPLICATION_RIB)) {
    for (const family of ROUTE_FAMILIES) {
      const table = { ribId: rib.id as string, family };
      for (const route of objectsAt(rib, "tables", FAMILY[family].container, FAMILY[family].list) as Route[]) {
        yield [table, slotOf(route["route-key"], route["path-id"])];
      }
    }
  }
}
