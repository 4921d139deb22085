// Data inside a value that another part of the schema describes: in anydata, or under a mount point.

import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import { isObject, type JsonObject, setMember } from "./values.js";

/** Members of one schema node. */
export interface EmbeddedPart {
  readonly parent: SchemaNode;
  readonly members: JsonObject;
  /** The name of an action, whose input is written under it. */
  readonly rootName?: string | undefined;
}

export interface Embedded {
  readonly parts: readonly EmbeddedPart[];
  /** The members that no schema describes. */
  readonly rest: JsonObject;
}

/** What the checks found in each value, for the XML writer. JSON needs no schema to be written. */
export const embeddedData = new WeakMap<object, Embedded>();

/** Checked members of `node` as the content of an anydata node, which is then written by their schema. */
export function asAnyContent({
  node,
  members,
}: {
  readonly node: SchemaNode;
  readonly members: JsonObject;
}): JsonObject {
  const part = { parent: node, members };
  const content = Object.fromEntries(membersIn(undefined, part));
  embeddedData.set(content, { parts: [part], rest: {} });
  return content;
}

/** A part's members under the names that they have in the holder. */
export function membersIn(holder: SchemaNode | undefined, { parent, members }: EmbeddedPart): [string, unknown][] {
  return Object.entries(members).map(([member, value]) => {
    const mark = member.startsWith("@") ? "@" : "";
    const node = isOperation(parent) ? parent : parent.child(member.slice(mark.length));
    return [node ? mark + (node.parent === holder ? node.member : node.qualifiedName) : member, value];
  });
}

/** A value that comes from a store was checked before it was stored, and a mount point's is then taken by its names. */
export function embeddedIn(node: SchemaNode, value: unknown): Embedded | undefined {
  if (!isObject(value)) return undefined;
  const known = embeddedData.get(value);
  if (known || !node.isMountPoint) return known;
  const [members, rest]: [JsonObject, JsonObject] = [{}, {}];
  for (const [member, inner] of Object.entries(value)) {
    const name = member.replace(/^@/, "");
    if (name !== "" && !node.child(name)) setMember(node.root.child(name) ? members : rest, member, inner);
  }
  return { parts: [{ parent: node.root, members }], rest };
}
