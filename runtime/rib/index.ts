import type { AnyFamilyStore, RibStore as MvpnStore } from "./public-store.js";
import { RibStore as Store, type StoreOptions } from "./store.js";

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export interface RibStore extends MvpnStore {}

export const RibStore: { open(options?: StoreOptions): Promise<AnyFamilyStore> } = Store;

export { backupStore, recoverStore, type StoreCopy, type StoreRecovery } from "./backup.js";
export type { RibChange } from "./changes.js";
export type { AnyFamilyInstance, RibInstance } from "./instance.js";
export type { AnyFamilyPeer, RibPeer } from "./peer.js";
export type { AnyFamilyTransaction, Transaction } from "./public-store.js";
export type { RouteQuery } from "./query.js";
export type { RouteTable } from "./route-table.js";
export { StoreError } from "./store-error.js";
export type { AnyFamilyStore, StoreOptions };
