import type { Transaction } from "./draft.js";
import type { RibInstance } from "./instance.js";
import { RibStore as Store, type StoreOptions } from "./store.js";

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export interface RibStore extends Omit<Store, "instance" | "instances" | "transact" | "transactInSlices" | "durable"> {
  /**
   * Makes any number of changes, all or none, and resolves when they are durable. `write` runs once, in turn with
   * other writes, so what it reads cannot change under it. It must not be async; throwing takes its changes back.
   */
  transact<Result>(write: (transaction: Transaction) => Result): Promise<Result>;
  instances(): RibInstance[];
  instance(id: string): RibInstance | undefined;
}

// Typed without the handles that only the speaker and the server may use.
export const RibStore: { open(options?: StoreOptions): Promise<RibStore> } = Store;

export { backupStore, recoverStore, type StoreCopy, type StoreRecovery } from "./backup.js";
export type { RibChange } from "./changes.js";
export type { RibPeer } from "./peer.js";
export type { RouteQuery } from "./query.js";
export type { RouteTable } from "./route-table.js";
export { StoreError } from "./store-error.js";
export type { RibInstance, StoreOptions, Transaction };
