// The store as programs see it, without the handles that only the speaker and the server may use. Each interface for
// MCAST-VPN has one for all families, so that a program's own implementation of the first need not know of VPN-IP.
import type { Family, MvpnRoute, RouteFamily, RouteOf } from "../bgp/model.js";
import type { JsonObject } from "../yang/data.js";
import type { RibChange } from "./changes.js";
import type { AnyFamilyInstance, RibInstance } from "./instance.js";
import type { RouteTable, TableOf } from "./route-table.js";

/** The store as one write sees it: with every earlier write in place, durable yet or not. */
export interface Transaction {
  readonly config: JsonObject;
  /** Replaces the whole configuration tree, which must hold no routes. */
  setConfig(config: JsonObject): void;
  get(ribId: string, family: Family, routeKey: string, pathId?: number): MvpnRoute | undefined;
  routes(ribId: string, family: Family): Iterable<MvpnRoute>;
  size(ribId: string, family: Family): number;
  /** Creates the route, or replaces the one with its `route-key` and `path-id`. */
  put(ribId: string, family: Family, route: MvpnRoute): void;
  /** False when there was no such route. */
  delete(ribId: string, family: Family, routeKey: string, pathId?: number): boolean;
  clear(ribId: string, family: Family): void;
  /** Grows with each change to an application table, an application RIB or, with no arguments, anything written. */
  revision(ribId?: string, family?: Family): number;
}

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export interface RibStore {
  /** The whole configuration as frozen RFC 7951 JSON, without routes. */
  readonly config: JsonObject;
  /** The ids of the application RIBs that hold routes. */
  applicationRibIds(): string[];
  applicationTable(ribId: string, family: Family): RouteTable;
  instances(): RibInstance[];
  instance(id: string): RibInstance | undefined;
  /** Grows with each change to an application table, an application RIB or, with no arguments, anything written. */
  revision(ribId?: string, family?: Family): number;
  put(ribId: string, family: Family, route: MvpnRoute): Promise<void>;
  /** False when there was no such route. */
  delete(ribId: string, family: Family, routeKey: string, pathId?: number): Promise<boolean>;
  /**
   * Makes any number of changes, all or none, and resolves when they are durable. `write` runs once, in turn with
   * other writes, so what it reads cannot change under it. It must not be async; throwing takes its changes back.
   */
  transact<Result>(write: (transaction: Transaction) => Result): Promise<Result>;
  /** Reports each change to an application RIB or a Loc-RIB, until the function returned is called. */
  subscribe(listener: (change: RibChange) => void): () => void;
  /** Reports each new configuration, until the function returned is called. */
  onConfig(listener: (config: JsonObject) => void): () => void;
  /** Finishes the writes under way and frees the folder. */
  close(): Promise<void>;
}

interface TransactionForAnyFamily {
  get<Of extends RouteFamily>(ribId: string, family: Of, routeKey: string, pathId?: number): RouteOf<Of> | undefined;
  routes<Of extends RouteFamily>(ribId: string, family: Of): Iterable<RouteOf<Of>>;
  size(ribId: string, family: RouteFamily): number;
  put<Of extends RouteFamily>(ribId: string, family: Of, route: RouteOf<Of>): void;
  delete(ribId: string, family: RouteFamily, routeKey: string, pathId?: number): boolean;
  clear(ribId: string, family: RouteFamily): void;
  revision(ribId?: string, family?: RouteFamily): number;
}

interface StoreForAnyFamily {
  applicationTable<Of extends RouteFamily>(ribId: string, family: Of): TableOf<Of>;
  instances(): AnyFamilyInstance[];
  instance(id: string): AnyFamilyInstance | undefined;
  revision(ribId?: string, family?: RouteFamily): number;
  put<Of extends RouteFamily>(ribId: string, family: Of, route: RouteOf<Of>): Promise<void>;
  delete(ribId: string, family: RouteFamily, routeKey: string, pathId?: number): Promise<boolean>;
  transact<Result>(write: (transaction: AnyFamilyTransaction) => Result): Promise<Result>;
  subscribe<Of extends RouteFamily>(
    listener: (change: RibChange<Of>) => void,
    options: { readonly families: readonly Of[] },
  ): () => void;
}

/** A `Transaction` whose methods take the VPN-IP families too. */
export type AnyFamilyTransaction = TransactionForAnyFamily & Transaction;

/** A `RibStore` whose methods take the VPN-IP families too. */
export type AnyFamilyStore = StoreForAnyFamily & RibStore;
