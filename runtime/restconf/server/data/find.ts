import { getMember, isObject, isPresent, type JsonObject } from "../../../yang/data.js";
import { type DataPath, keyOf, keysOf, type PathStep } from "../../../yang/paths.js";
import type { Scalar, SchemaNode } from "../../../yang/schema.js";
import { LazyList } from "./lists.js";

/** The value at a path: one entry where the last step has keys. */
export function find(tree: JsonObject, path: DataPath): unknown {
  let value: unknown = tree;
  for (const step of path) value = isObject(value) ? findChild(value, step) : undefined;
  return value;
}

export function findChild(parent: JsonObject, { node, keys }: PathStep): unknown {
  const value = getMember(parent, node.member);
  if (!hasContent(value)) return undefined;
  if (!keys) return value;
  if (value instanceof LazyList) return value.get(keys);
  const entries = value as unknown[];
  return entries[indexOfEntry(node, entries, keys)];
}

/** False for a list with no entries, which is the same as no list. */
export function hasContent(value: unknown): boolean {
  return value instanceof LazyList ? value.size > 0 : isPresent(value);
}

/** Whether a path can name one of the node's entries. */
export function hasNamedEntries(node: SchemaNode): boolean {
  return node.kind === "leaf-list" || node.keys.length > 0;
}

/** The step to an entry of a list or a leaf-list. */
export function stepTo(node: SchemaNode, entry: unknown): PathStep & { readonly keys: readonly Scalar[] } {
  return { node, keys: isObject(entry) ? (keysOf(node, entry) ?? []) : [entry as Scalar] };
}

/** The members that the entry at a step has for its keys. */
export function keyMembers({ node, keys }: PathStep): JsonObject {
  return Object.fromEntries(node.keys.map((key, index) => [key.member, keys?.[index]]));
}

export function indexOfEntry(node: SchemaNode, entries: readonly unknown[], keys: readonly Scalar[]): number {
  const wanted = keyOf(node, keys);
  return entries.findIndex((entry) => keyOf(node, stepTo(node, entry).keys) === wanted);
}

/** What `find` gave for a step, as the member of a parent. */
export function asMember({ node, keys }: PathStep, value: unknown): JsonObject {
  return { [node.member]: keys ? [value] : value };
}
