import type { Family } from "../bgp/model.js";
import { LazyList } from "../restconf/server/data/lists.js";
import type { RouteTable } from "../rib/route-table.js";
import type { JsonObject } from "../yang/data.js";
import type { Scalar } from "../yang/schema.js";

export interface TableId {
  readonly ribId: string;
  readonly family: Family;
}

export type Routes = Omit<RouteTable, "query">;

/** A table of the RIB as the `mvpn-route` list of a data tree. */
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
