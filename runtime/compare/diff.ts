import { getMember, type JsonObject } from "../yang/data.js";
import type { DataPath, PathStep } from "../yang/paths.js";
import type { Document } from "../yang/payloads.js";
import { isUserOrdered, type SchemaNode } from "../yang/schema.js";
import {
  asEntries,
  asObject,
  childrenIn,
  entryFingerprint,
  exists,
  fingerprint,
  holdsMembers,
  indexEntries,
  isNonPresence,
  keysOfEntry,
} from "./content.js";
import { longestIncreasing } from "./longest-increasing.js";

/** One step from the old data to the new. A list whose entries no keys tell apart changes as a whole. */
export interface Change {
  readonly operation: "create" | "replace" | "delete" | "insert" | "move";
  /** From the top of the datastore. */
  readonly path: DataPath;
  /** What is at the path afterwards; for a path to an entry, that entry alone. */
  readonly value?: unknown;
  /** What was replaced or deleted. */
  readonly previous?: unknown;
  /** The new place of an entry that is inserted or moved: first, or after `point`. */
  readonly where?: "first" | "after";
  readonly point?: DataPath;
}

interface DiffOptions {
  /**
   * Empties a non-presence container node by node rather than deleting it, so that the changes spare what a server
   * holds there beyond the model. A container that gives way to another case of its choice is still deleted.
   */
  readonly keepContainers?: boolean;
}

/** The changes that turn a document's members into `after`, in the order in which they apply. */
export function diff(before: Document, after: JsonObject, options: DiffOptions = {}): Change[] {
  const comparison = new Comparison([...before.parent], options);
  comparison.objects(before.node, asObject(before.parent, before.members), asObject(before.parent, after));
  return comparison.changes;
}

class Comparison {
  readonly changes: Change[] = [];

  constructor(
    /** Leads to what is being compared. It is copied only into a change. */
    private readonly path: PathStep[],
    private readonly options: DiffOptions,
  ) {}

  /** What goes away comes first, so that two cases of a choice are never there together. */
  objects(node: SchemaNode, before: JsonObject, after: JsonObject): void {
    const wanted = childrenIn(this.path, node, after).filter((child) => exists(child, after[child.member]));
    for (const child of childrenIn(this.path, node, before)) {
      const previous = before[child.member];
      if (exists(child, getMember(after, child.member)) || !exists(child, previous)) continue;
      this.path.push({ node: child });
      if (child.isRepeated) this.lists(child, previous, []);
      else if (this.isKept(child, wanted)) this.objects(child, asObject(this.path, previous), {});
      else this.add({ operation: "delete", previous });
      this.path.pop();
    }
    for (const child of wanted) {
      const previous = getMember(before, child.member);
      const value = after[child.member];
      if (previous === value) continue;
      this.path.push({ node: child });
      if (child.isRepeated) this.lists(child, previous, value);
      else if (exists(child, previous)) this.values(child, previous, value);
      else this.add({ operation: "create", value });
      this.path.pop();
    }
  }

  private isKept(node: SchemaNode, wanted: readonly SchemaNode[]): boolean {
    const isDisplacedBy = (other: SchemaNode): boolean =>
      node.cases.some((own) => other.cases.some((theirs) => theirs.choice === own.choice && theirs !== own));
    return this.options.keepContainers === true && isNonPresence(node) && !wanted.some(isDisplacedBy);
  }

  private values(node: SchemaNode, previous: unknown, value: unknown): void {
    const { path } = this;
    if (previous === value) return;
    if (holdsMembers(node)) this.objects(node, asObject(path, previous), asObject(path, value));
    else if (entryFingerprint(path, node, previous) !== entryFingerprint(path, node, value)) {
      this.add({ operation: "replace", previous, value });
    }
  }

  private lists(node: SchemaNode, previous: unknown, value: unknown): void {
    const { path } = this;
    const before = asEntries(path, previous);
    const after = asEntries(path, value);
    const oldPositions = indexEntries(path, node, before);
    const newPositions = indexEntries(path, node, after);
    if (!oldPositions || !newPositions) return this.wholeLists(node, before, after);

    for (const [key, position] of oldPositions) {
      if (newPositions.has(key)) continue;
      this.enter(node, before[position]);
      this.add({ operation: "delete", previous: before[position] });
    }
    const origins = Array.from(newPositions.keys(), (key) => oldPositions.get(key));
    const staying = isUserOrdered(node) ? longestIncreasing(origins) : undefined;
    // A created entry goes last, which is the right place unless an entry that stays must follow it.
    const lastStaying = staying ? origins.findLastIndex((_, position) => staying.has(position)) : -1;
    for (const [position, entry] of after.entries()) {
      const origin = origins[position];
      const preceding = path.at(-1)!;
      this.enter(node, entry);
      if (origin !== undefined) {
        if (staying?.has(position) === false) this.add({ operation: "move", ...this.placement(position, preceding) });
        this.values(node, before[origin], entry);
      } else if (position > lastStaying) this.add({ operation: "create", value: entry });
      else this.add({ operation: "insert", value: entry, ...this.placement(position, preceding) });
    }
  }

  private wholeLists(node: SchemaNode, previous: readonly unknown[], value: readonly unknown[]): void {
    if (previous.length === 0) this.add({ operation: "create", value });
    else if (value.length === 0) this.add({ operation: "delete", previous });
    else if (fingerprint(this.path, node, previous) !== fingerprint(this.path, node, value)) {
      this.add({ operation: "replace", previous, value });
    }
  }

  /** Makes the path, which ends in the list, lead to this entry. */
  private enter(node: SchemaNode, entry: unknown): void {
    this.path[this.path.length - 1] = { node, keys: keysOfEntry(this.path, node, entry) };
  }

  private placement(position: number, preceding: PathStep): Pick<Change, "where" | "point"> {
    return position === 0 ? { where: "first" } : { where: "after", point: this.path.with(-1, preceding) };
  }

  private add(change: Omit<Change, "path">): void {
    this.changes.push({ ...change, path: [...this.path] });
  }
}
