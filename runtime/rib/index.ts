import { RibStore as Store, type StoreOptions } from "./store.js";
import type { RibInstance } from "./instance.js";

/** Configuration, application routes, and the tables of every BGP instance. Reads show only what is durable. */
export interface RibStore extends Omit<Store, "instance" | "instances"> {
  instances(): RibInstance[];
  instance(id: string): RibInstance | undefined;
}

// Typed without the handles that only the speaker may use.
export const RibStore: { open(options?: StoreOptions): Promise<RibStore> } = Store;

export type { RibChange } from "./changes.js";
export type { Transaction } from "./draft.js";
export type { RibPeer } from "./peer.js";
export type { RouteQuery } from "./query.js";
export type { RouteTable } from "./route-table.js";
export { StoreError } from "./store-error.js";
export type { RibInstance, StoreOptions };
