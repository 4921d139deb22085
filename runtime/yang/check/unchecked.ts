import { has } from "../data/cases.js";
import { embeddedData } from "../data/embedded.js";
import { isObject, type JsonObject, setMember, Unchecked } from "../data/values.js";
import type { SchemaNode } from "../schema/schema-node.js";

/**
 * The members of a payload that is valid although some of its values were not: their errors were waived, or they were
 * skipped. Each stays as it was given, or else is left out, and so is an entry that loses a key.
 */
export function withoutUnchecked(node: SchemaNode, object: JsonObject): JsonObject {
  const result: JsonObject = {};
  for (const [member, value] of Object.entries(object)) {
    const child = node.child(member);
    const settled =
      child?.isRepeated && Array.isArray(value)
        ? value.map((entry) => settle(child, entry)).filter((entry) => entry !== undefined)
        : settle(child, value);
    if (settled !== undefined) setMember(result, member, settled);
  }
  const embedded = embeddedData.get(object);
  if (embedded) embeddedData.set(result, embedded);
  return result;
}

function settle(node: SchemaNode | undefined, value: unknown): unknown {
  if (value instanceof Unchecked) return value.given;
  if (!node || node.children.length === 0 || !isObject(value)) return value;
  const object = withoutUnchecked(node, value);
  return node.keys.every((key) => has(object, key) === has(value, key)) ? object : undefined;
}
