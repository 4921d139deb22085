import type { JsonObject } from "../../yang/data.js";
import type { NodeRule } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";

/** The data behind a server, as RFC 7951 trees in which any list may be a `LazyList`. */
export interface Datastore {
  readonly model: Model;
  /** What request bodies must satisfy besides the model. */
  readonly rules: readonly NodeRule[];
  /** The configuration that is durable. */
  config(): JsonObject;
  /** The state data under one top-level node, with no configuration but list keys. */
  state(member: string): unknown;
  /** Shows the values of a large write before its transaction, so that work on them can be done in slices. */
  prepare(values: JsonObject): Promise<void>;
  /** Runs `work` with no other write in between, and resolves when it is durable. If it throws, nothing changes. */
  transact<Result>(work: (transaction: ConfigTransaction) => Result): Promise<Result>;
}

export interface ConfigTransaction {
  /** The configuration with every earlier write in place, durable yet or not. */
  config(): JsonObject;
  /** Validates and stores an edited `config()`, in which a `LazyList` may have become an `EditedList` over it. */
  save(config: JsonObject): void;
}
