import type { JsonObject } from "../../../yang/data.js";
import { entryKey, keyOf } from "../../../yang/paths.js";
import type { Scalar, SchemaNode } from "../../../yang/schema.js";

/** Stands in a tree for a list that may be too long to copy or to search. */
export abstract class LazyList implements Iterable<JsonObject> {
  abstract readonly size: number;
  /** Changes whenever the entries do. Only stored configuration needs one. */
  readonly revision?: string;
  abstract get(keys: readonly Scalar[]): JsonObject | undefined;
  abstract [Symbol.iterator](): Iterator<JsonObject>;
}

interface EntryChange {
  readonly keys: readonly Scalar[];
  /** Undefined for a deletion. */
  readonly entry: JsonObject | undefined;
}

/** Changes laid over another list, or over none. Each costs the same however long the list is. */
export class EditedList extends LazyList {
  readonly changes = new Map<string, EntryChange>();
  size: number;

  constructor(
    private readonly node: SchemaNode,
    readonly base?: LazyList,
  ) {
    super();
    this.size = base?.size ?? 0;
  }

  get(keys: readonly Scalar[]): JsonObject | undefined {
    const change = this.changes.get(keyOf(this.node, keys));
    return change ? change.entry : this.base?.get(keys);
  }

  set(keys: readonly Scalar[], entry: JsonObject | undefined): void {
    this.size += Number(entry !== undefined) - Number(this.get(keys) !== undefined);
    this.changes.set(keyOf(this.node, keys), { keys, entry });
  }

  *[Symbol.iterator](): Generator<JsonObject> {
    for (const entry of this.base ?? []) if (!this.changes.has(entryKey(this.node, entry))) yield entry;
    for (const { entry } of this.changes.values()) if (entry) yield entry;
  }
}

/** A list whose entries are changed as they are read. The writers tell it from an object by its class. */
export function mapEntries(
  entries: Iterable<JsonObject>,
  change: (entry: JsonObject) => JsonObject,
): Iterable<JsonObject> {
  return new MappedList(entries, change);
}

class MappedList implements Iterable<JsonObject> {
  constructor(
    private readonly entries: Iterable<JsonObject>,
    private readonly change: (entry: JsonObject) => JsonObject,
  ) {}

  *[Symbol.iterator](): Generator<JsonObject> {
    for (const entry of this.entries) yield this.change(entry);
  }
}
