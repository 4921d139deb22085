// Which children and cases an object has.

import type { Case, Choice, SchemaNode } from "../schema/schema-node.js";
import { getMember, isObject, isPresent, type JsonObject } from "./values.js";

export function has(object: JsonObject, node: SchemaNode): boolean {
  return isPresent(getMember(object, node.member));
}

/** An empty non-presence container means the same as none (RFC 7950 section 7.5.1), so it selects no case. */
export function hasContent(object: JsonObject, node: SchemaNode): boolean {
  const value = getMember(object, node.member);
  if (node.kind !== "container" || node.isPresence || !isObject(value)) return isPresent(value);
  return Object.keys(value).some((member) => {
    const child = node.child(member);
    return !child || hasContent(value, child);
  });
}

export function presentCases(object: JsonObject, choice: Choice): Case[] {
  return choice.cases.filter(({ nodes }) => nodes.some((node) => hasContent(object, node)));
}
