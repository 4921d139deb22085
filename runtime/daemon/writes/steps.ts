// A write is planned apart from the store, on this thread or another, and reaches the store as steps of bounded size.
import type { ChangeSummary } from "../../restconf/server/change.js";
import type { WriteWarnings } from "../../restconf/server/datastore.js";
import type { CheckedRoute } from "../../rib/application-rib.js";
import type { TableId } from "../../rib/draft.js";
import type { JsonObject } from "../../yang/data.js";

const ROUTES_A_STEP = 250;

/** The store at the start of a write, without its routes. */
export interface Snapshot {
  readonly config: JsonObject;
  /** Those that hold routes. */
  readonly tables: readonly (TableId & { readonly size: number })[];
  readonly maxConfigBytes: number;
}

export type Step =
  /** Comes first. The reply is a `Snapshot`. */
  | { readonly kind: "read"; readonly summary: ChangeSummary }
  /** The reply is the JSON text of the route in each slot. */
  | { readonly kind: "look-up"; readonly table: TableId; readonly slots: readonly string[] }
  /** The whole configuration is about to be validated. No step before this one has changed anything. */
  | { readonly kind: "validating"; readonly configBytes: number }
  | { readonly kind: "config"; readonly json: string }
  /** With `isWhole`, the routes are part of all that the table is to hold, and "prune" follows the last of them. */
  | { readonly kind: "put"; readonly table: TableId; readonly routes: CheckedRoute[]; readonly isWhole: boolean }
  | { readonly kind: "prune"; readonly table: TableId }
  | { readonly kind: "delete"; readonly table: TableId; readonly slots: readonly string[] }
  | { readonly kind: "done"; readonly warnings: WriteWarnings };

export type Reply = Snapshot | readonly (string | undefined)[] | undefined;

/** Part of a plan. It yields `undefined` where other work may be done. */
export type Planning<Result = void> = Generator<Step | undefined, Result, Reply>;

/** A plan as the store's thread sees it. `next` throws if the write is refused. */
export interface Plan {
  next(reply?: Reply): Step | undefined | Promise<Step | undefined>;
  /** Frees what it holds. */
  close(): void;
}

export function* inSteps<Item>(items: readonly Item[]): Generator<Item[]> {
  for (let first = 0; first < items.length; first += ROUTES_A_STEP) yield items.slice(first, first + ROUTES_A_STEP);
}
