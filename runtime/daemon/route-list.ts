// The store keeps application routes apart from the rest of the configuration. RESTCONF shows them as one tree.
import { model } from "../../generated/model.js";
import { LazyList } from "../restconf/server/data/lists.js";
import { TreeDraft } from "../restconf/server/data/tree-draft.js";
import { ROUTE_NODES, routesPath } from "../rib/check.js";
import type { TableId } from "../rib/draft.js";
import type { RouteTable } from "../rib/route-table.js";
import type { JsonObject } from "../yang/data.js";
import type { Scalar } from "../yang/schema.js";

export type Routes = Omit<RouteTable<JsonObject>, "query">;

/** A table of the RIB as the route list of a data tree. */
export class RouteList extends LazyList {
  constructor(
    private readonly routes: Routes,
    override readonly revision?: string,
  ) {
    super();
  }

  get size(): number {
    return this.routes.size;
  }

  get([routeKey, pathId]: readonly Scalar[]): JsonObject | undefined {
    return this.routes.get(routeKey as string, pathId as number);
  }

  [Symbol.iterator](): Iterator<JsonObject> {
    return this.routes[Symbol.iterator]();
  }
}

/** The stored configuration with each of the tables in its place, under ancestors made if need be. */
export function attachRoutes<Table extends TableId>(
  config: JsonObject,
  tables: readonly Table[],
  listOf: (table: Table) => RouteList,
): JsonObject {
  const draft = new TreeDraft(model.root, config);
  for (const table of tables) {
    draft.set([...routesPath(table.ribId, table.family), { node: ROUTE_NODES[table.family] }], listOf(table));
  }
  return draft.finish();
}
