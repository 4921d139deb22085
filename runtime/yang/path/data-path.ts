import { getMember, isScalar, type JsonObject, scalarText } from "../data/values.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { predicate } from "../types/instance-identifier.js";
import { canonicalText } from "../types/leaf-type.js";

export interface PathStep {
  readonly node: SchemaNode;
  /** A list entry's keys in order, or a leaf-list entry's value. Left out, the step is the whole list. */
  readonly keys?: readonly Scalar[];
  /** An entry of a list that has no keys, from 1. */
  readonly position?: number;
  /** The name that a URL used, when it was a dialect's and not the node's own. */
  readonly alias?: string;
}

/** A place in a data tree; empty for the root. */
export type DataPath = readonly PathStep[];

/** The path as an RFC 7951 instance-identifier. */
export function formatPath(path: DataPath): string {
  return path.map(formatStep).join("") || "/";
}

function formatStep({ node, keys, position }: PathStep): string {
  const predicates = keys?.map((key, index) => predicate(node.keys[index]?.name ?? ".", scalarText(key)));
  return `/${node.member}${predicates?.join("") ?? (position === undefined ? "" : `[${position}]`)}`;
}

/** The path to a node through no entry in particular. */
export function pathTo(node: SchemaNode): DataPath {
  return node.parent ? [...pathTo(node.parent), { node }] : [];
}

/** The leaves whose values name an entry: a list's keys, or a leaf-list itself. */
export function keyLeaves(node: SchemaNode): readonly SchemaNode[] {
  return node.kind === "leaf-list" ? [node] : node.keys;
}

/** A leaf's value as text that is the same for all spellings of it. */
export const comparableText = perNode((leaf: SchemaNode) => canonicalText(leaf.type!));

/** One text for all spellings of an entry's keys (or of a leaf-list entry's value). */
export function keyOf(list: SchemaNode, keys: readonly Scalar[]): string {
  // No YANG value holds a NUL.
  return keys.map((key, index) => comparableText(list.keys[index] ?? list)(key)).join("\0");
}

/** An entry's keys in order; undefined when one is missing or is no leaf value. */
export function keysOf(list: SchemaNode, entry: JsonObject): Scalar[] | undefined {
  const keys: Scalar[] = [];
  for (const { member } of list.keys) {
    const key = getMember(entry, member);
    if (!isScalar(key)) return undefined;
    keys.push(key);
  }
  return keys;
}

/** `keyOf` for a valid entry. */
export function entryKey(list: SchemaNode, entry: JsonObject): string {
  return keyOf(list, keysOf(list, entry) ?? []);
}

/** The last key on a path, which names the device at a mount point; empty where there is none. */
export function lastKey(path: DataPath): string {
  return scalarText(path.findLast(({ keys }) => keys)?.keys?.at(-1) ?? "");
}
