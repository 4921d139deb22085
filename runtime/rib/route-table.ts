import type { MvpnRoute } from "../bgp/model.js";
import { matcherOf, type RouteQuery } from "./query.js";

/** A live view of one table. Iterating gives the routes of the moment it begins, each built when it is reached. */
export interface RouteTable extends Iterable<MvpnRoute> {
  readonly size: number;
  get(routeKey: string, pathId?: number): MvpnRoute | undefined;
  query(query: RouteQuery): Iterable<MvpnRoute>;
}

export abstract class BaseTable implements RouteTable {
  abstract readonly size: number;
  abstract get(routeKey: string, pathId?: number): MvpnRoute | undefined;
  abstract [Symbol.iterator](): Iterator<MvpnRoute>;

  query(query: RouteQuery): Iterable<MvpnRoute> {
    const matches = matcherOf(query);
    return { [Symbol.iterator]: () => matching(this, matches) };
  }
}

/** Whichever table `find` gives at each use; empty while it gives none. */
export class FollowingTable extends BaseTable {
  constructor(private readonly find: () => RouteTable | undefined) {
    super();
  }

  get size(): number {
    return this.find()?.size ?? 0;
  }

  get(routeKey: string, pathId?: number): MvpnRoute | undefined {
    return this.find()?.get(routeKey, pathId);
  }

  [Symbol.iterator](): Iterator<MvpnRoute> {
    return (this.find() ?? [])[Symbol.iterator]();
  }
}

function* matching(routes: Iterable<MvpnRoute>, matches: (route: MvpnRoute) => boolean): Generator<MvpnRoute> {
  for (const route of routes) if (matches(route)) yield route;
}
