import { type JsonObject, setMember } from "../../../yang/data.js";
import type { SchemaNode } from "../../../yang/schema.js";
import { hasContent } from "./find.js";
import { mapEntries } from "./lists.js";

/** The children that `fields` names, by member; `undefined` stands for a child with all that is in it. */
export type Fields = Map<string, Fields | undefined>;

export interface Selection {
  /** How many levels to return; the target is the first. */
  readonly depth: number;
  readonly fields: Fields | undefined;
}

/** The selected part of a node's value, which for a list is all its entries. Lists stay lazy. */
export function selectValue(node: SchemaNode, value: unknown, selection: Selection): unknown {
  if (selection.depth === Infinity && !selection.fields) return value;
  if (node.kind === "container") return selectMembers(node, value as JsonObject, selection);
  if (node.kind !== "list") return value;
  return mapEntries(value as Iterable<JsonObject>, (entry) => selectMembers(node, entry, selection));
}

export function selectMembers(node: SchemaNode, object: JsonObject, { depth, fields }: Selection): JsonObject {
  const selected: JsonObject = {};
  for (const [member, value] of Object.entries(object)) {
    const child = node.child(member);
    if (!child || !hasContent(value) || !(fields ? fields.has(member) : depth > 1)) continue;
    // What `fields` names counts as the first level, and so do its ancestors (RFC 8040, 4.8.2).
    const inner = { depth: fields ? depth : depth - 1, fields: fields?.get(member) };
    setMember(selected, member, selectValue(child, value, inner));
  }
  return selected;
}
