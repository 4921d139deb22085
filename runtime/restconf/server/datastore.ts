import type { JsonObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import type { Model } from "../../yang/schema.js";
import type { ChangeSummary, WriteRequest } from "./change.js";
import type { Target } from "./target.js";

/** The data behind a server, as RFC 7951 trees in which any list may be a `LazyList`. */
export interface Datastore {
  readonly model: Model;
  /** The configuration that is durable. */
  config(): JsonObject;
  /** The state data under one top-level node, with no configuration but list keys. `target` is what will be read. */
  state(member: string, target: DataPath): unknown;
  /** Reads a request with `readChange`. The caller must go on to commit it. */
  prepare(request: WriteRequest, target: Target): Promise<PreparedWrite>;
}

export interface PreparedWrite {
  readonly summary: ChangeSummary;
  /** Makes the change with no other write in between, whole or not at all, and resolves when it is durable. */
  commit(observer: WriteObserver): Promise<WriteWarnings>;
}

/** Sees the configuration with every earlier write in place, durable yet or not. It must not keep the tree. */
export interface WriteObserver {
  readonly before: ((config: JsonObject) => void) | undefined;
  /** Called only if the result is valid. Throwing takes the change back. */
  after(config: JsonObject): void;
}

/** The first warnings about the data of a write, and how many more there were. */
export interface WriteWarnings {
  readonly warnings: readonly { readonly path: string; readonly message: string }[];
  readonly omitted: number;
}
