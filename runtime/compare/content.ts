// What a value holds, by its schema: its children, its entries, and one text for all spellings of it.
import {
  errorDiagnostic,
  getMember,
  isObject,
  isPresent,
  isScalar,
  type JsonObject,
  RawNumber,
  ValidationError,
} from "../yang/data.js";
import { type DataPath, formatPath, keyOf, keysOf } from "../yang/paths.js";
import { isUserOrdered, type Scalar, type SchemaNode } from "../yang/schema.js";
import { nearest, quote } from "../yang/text.js";
import { CANONICAL_SCOPE, leafType, Mismatch } from "../yang/types.js";

/** Only anydata can nest without limit, or hold itself. */
const DEEPEST_CONTENT = 256;

export function refuse(path: DataPath, tag: string, message: string, suggestion?: string): never {
  throw new ValidationError([{ ...errorDiagnostic(tag, message, { suggestion }), path: formatPath(path) }]);
}

/** A container that only groups its children, so that an empty one is the same as none (RFC 7950 section 7.5.1). */
export function isNonPresence(node: SchemaNode): boolean {
  return node.kind === "container" && !node.isPresence;
}

export function holdsMembers(node: SchemaNode): boolean {
  return "children" in node.spec;
}

/** Whether a member's value is data, rather than an empty list or an empty non-presence container. */
export function exists(node: SchemaNode, value: unknown): boolean {
  if (node.isRepeated) return isPresent(value);
  if (!isNonPresence(node) || !isObject(value)) return value !== undefined;
  return Object.keys(value).some((member) => {
    const child = node.child(member);
    return child ? exists(child, value[member]) : isDataMember(value, member);
  });
}

function isDataMember(object: JsonObject, member: string): boolean {
  return object[member] !== undefined && !member.startsWith("@");
}

export function asObject(path: DataPath, value: unknown): JsonObject {
  return isObject(value) ? value : refuse(path, "invalid-value", "expected an object");
}

export function asEntries(path: DataPath, value: unknown = []): readonly unknown[] {
  return Array.isArray(value) ? value : refuse(path, "invalid-value", "expected an array");
}

/** The schema nodes of an object's members. Annotations are about data and no part of it, so they are left out. */
export function childrenIn(path: DataPath, node: SchemaNode, object: JsonObject): SchemaNode[] {
  const children: SchemaNode[] = [];
  for (const member of Object.keys(object)) {
    if (isDataMember(object, member)) children.push(node.child(member) ?? refuseMember(path, node, member));
  }
  return children;
}

function refuseMember(path: DataPath, node: SchemaNode, member: string): never {
  const known = node.children.map((child) => child.member);
  return refuse(path, "unknown-element", `there is no ${quote(member)} here`, nearest(member, known));
}

/** A value that its type refuses stays as it is: comparing does not validate. */
function canonical(leaf: SchemaNode, value: Scalar): Scalar | undefined {
  const result = leafType(leaf.type!).fromJson(value, { ...CANONICAL_SCOPE, module: leaf.module });
  return result instanceof Mismatch ? undefined : result;
}

function leafText(leaf: SchemaNode, value: Scalar): string {
  const known = typeof value === "string" ? canonical(leaf, value) : undefined;
  return known === undefined ? String(value) : keyOf(leaf, [known]);
}

/** The keys of a list entry, or the value of a leaf-list entry. `path` ends in the list. */
export function keysOfEntry(path: DataPath, list: SchemaNode, entry: unknown): readonly Scalar[] {
  if (list.type) return isScalar(entry) ? [entry] : refuse(path, "invalid-value", "an entry is no leaf value");
  const object = asObject(path, entry);
  const keys = keysOf(list, object);
  if (keys) return keys;
  const missing = list.keys.find(({ member }) => !isScalar(getMember(object, member)))!;
  return refuse(path, "missing-element", `an entry lacks the key ${quote(missing.name)}`);
}

/** One text for all spellings of an entry's keys. No YANG value holds a NUL. */
export function keyText(list: SchemaNode, keys: readonly Scalar[]): string {
  return keys.map((key, index) => leafText(list.keys[index] ?? list, key)).join("\0");
}

/** The position of each entry by its `keyText`. Undefined where keys cannot tell the entries apart. */
export function indexEntries(
  path: DataPath,
  list: SchemaNode,
  entries: readonly unknown[],
): Map<string, number> | undefined {
  if (list.kind === "list" && list.keys.length === 0) return undefined;
  const positions = new Map<string, number>();
  for (const [position, entry] of entries.entries()) {
    const keys = keysOfEntry(path, list, entry);
    if (positions.set(keyText(list, keys), position).size > position) continue;
    if (list.kind === "leaf-list") return undefined;
    refuse([...path.slice(0, -1), { node: list, keys }], "bad-element", "duplicate entry: two have these keys");
  }
  return positions;
}

/** The same text for two values of a member exactly when they are the same data. `path` names it in an error. */
export function fingerprint(path: DataPath, node: SchemaNode, value: unknown): string {
  if (!node.isRepeated) return entryFingerprint(path, node, value);
  const entries = asEntries(path, value).map((entry) => entryFingerprint(path, node, entry));
  return `[${(isUserOrdered(node) ? entries : entries.sort()).join()}]`;
}

/** The same for a node that is not repeated, or for one entry. */
export function entryFingerprint(path: DataPath, node: SchemaNode, value: unknown): string {
  if (node.type && typeof value === "string") return JSON.stringify(leafText(node, value));
  if (!holdsMembers(node)) return contentFingerprint(path, value, 0);
  const object = asObject(path, value);
  const members = childrenIn(path, node, object)
    .filter((child) => exists(child, object[child.member]))
    .map((child) => `${child.member}=${fingerprint([...path, { node: child }], child, object[child.member])}`);
  return `{${members.sort().join()}}`;
}

/** Of JSON that has no schema: the order of members means nothing, and that of an array does. */
function contentFingerprint(path: DataPath, value: unknown, depth: number): string {
  if (depth > DEEPEST_CONTENT)
    refuse(path, "too-big", `the content is nested more than ${DEEPEST_CONTENT} levels deep`);
  if (value instanceof RawNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map((item) => contentFingerprint(path, item, depth + 1)).join()}]`;
  if (!isObject(value)) return typeof value === "string" ? JSON.stringify(value) : String(value);
  const members = Object.entries(value)
    .filter(([, inner]) => inner !== undefined)
    .map(([member, inner]) => `${JSON.stringify(member)}=${contentFingerprint(path, inner, depth + 1)}`);
  return `{${members.sort().join()}}`;
}
