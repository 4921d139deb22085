import type { Family, MvpnRoute, Route, RouteFamily, RouteOf } from "../bgp/model.js";
import { matcherOf, type RouteQuery } from "./query.js";

/** A live view of one table. Iterating gives the routes of the moment it begins, each built when it is reached. */
export interface RouteTable<Entry = MvpnRoute> extends Iterable<Entry> {
  readonly size: number;
  get(routeKey: string, pathId?: number): Entry | undefined;
  query(query: RouteQuery): Iterable<Entry>;
}

/** A table of this family. The tables treat all routes alike, so only the family's name tells which kind they hold. */
export type TableOf<Of extends RouteFamily> = RouteTable<RouteOf<Of>>;

/** The signature for MCAST-VPN is last, because TypeScript infers from the last one. */
export type TableGetter = (<Of extends RouteFamily>(family: Of) => TableOf<Of>) & ((family: Family) => RouteTable);

export abstract class BaseTable<Entry extends Route> implements RouteTable<Entry> {
  abstract readonly size: number;
  abstract get(routeKey: string, pathId?: number): Entry | undefined;
  abstract [Symbol.iterator](): Iterator<Entry>;

  query(query: RouteQuery): Iterable<Entry> {
    const matches = matcherOf(query);
    return { [Symbol.iterator]: () => matching(this, matches) };
  }
}

/** Whichever table `find` gives at each use; empty while it gives none. */
export class FollowingTable<Entry extends Route> extends BaseTable<Entry> {
  constructor(private readonly find: () => RouteTable<Entry> | undefined) {
    super();
  }

  get size(): number {
    return this.find()?.size ?? 0;
  }

  get(routeKey: string, pathId?: number): Entry | undefined {
    return this.find()?.get(routeKey, pathId);
  }

  [Symbol.iterator](): Iterator<Entry> {
    return (this.find() ?? [])[Symbol.iterator]();
  }
}

function* matching<Entry>(routes: Iterable<Entry>, matches: (route: Entry) => boolean): Generator<Entry> {
  for (const route of routes) if (matches(route)) yield route;
}
