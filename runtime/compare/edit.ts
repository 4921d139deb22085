// The operations of RFC 8072 section 2.5, on plain values.
import { getMember, isObject, type JsonObject } from "../yang/data.js";
import { type DataPath, type PathStep, parseRelativePath } from "../yang/paths.js";
import type { Document } from "../yang/payloads.js";
import { isUserOrdered, type Model } from "../yang/schema.js";
import { oneOf, quote } from "../yang/text.js";
import {
  asEntries,
  asObject,
  childrenIn,
  exists,
  holdsMembers,
  indexEntries,
  isNonPresence,
  keysOfEntry,
  keyText,
  refuse,
} from "./content.js";
import { ObjectDraft, plainValue } from "./draft.js";
import type { PatchEdit } from "./yang-patch.js";

const OPERATIONS = ["create", "delete", "insert", "merge", "move", "replace", "remove"] as const;
const PLACES = ["first", "last", "before", "after"] as const;

/** A document's members with `overlay` merged in, as NETCONF's merge and a plain PATCH do. */
export function merge({ parent, node, members }: Document, overlay: JsonObject): JsonObject {
  const draft = new ObjectDraft(parent, node, members);
  mergeObject(draft, overlay);
  return draft.finish();
}

/** A document's members after edits whose targets are relative to its parent. The result is not validated. */
export function applyEdits(model: Model, { parent, node, members }: Document, edits: readonly PatchEdit[]): JsonObject {
  const root = new ObjectDraft(parent, node, members);
  // A path may go on from an entry whose keys are not known.
  const base = parent.map((step) => (step.node.kind === "list" ? { keys: [], ...step } : step));
  const locate = (target: string): DataPath => {
    const steps = parseRelativePath(model, base, target, { strict: true }).slice(base.length);
    if (steps.length === 0)
      refuse(parent, "invalid-value", `the target ${quote(target)} names no node inside the value`);
    return [...parent, ...steps];
  };
  for (const edit of edits) applyEdit(root, edit, locate);
  return root.finish();
}

function mergeObject(draft: ObjectDraft, overlay: unknown): void {
  const object = asObject(draft.path, overlay);
  for (const node of childrenIn(draft.path, draft.node, object)) mergeAt(draft, { node }, object[node.member]);
}

function mergeAt(draft: ObjectDraft, step: PathStep, value: unknown): void {
  const { node, keys } = step;
  if (!keys && !exists(node, value)) return;
  if (node.isRepeated && !keys) return mergeList(draft, step, value);
  if (!holdsMembers(node)) return void draft.set(step, value);
  draft.select(node);
  mergeObject(draft.open(step, draft.find(step) ?? draft.set(step, {})), value);
}

/** Entries that no keys tell apart cannot be matched, so the new list takes the place of the old. */
function mergeList(draft: ObjectDraft, step: PathStep, value: unknown): void {
  const { node } = step;
  const path = [...draft.path, step];
  const entries = asEntries(path, value);
  const old = draft.find(step)?.value;
  const hadRepeats = node.kind === "leaf-list" && Array.isArray(old) && !indexEntries(path, node, old);
  if (hadRepeats || !indexEntries(path, node, entries)) draft.set(step, entries);
  else for (const entry of entries) mergeAt(draft, { node, keys: keysOfEntry(path, node, entry) }, entry);
}

function applyEdit(root: ObjectDraft, edit: PatchEdit, locate: (target: string) => DataPath): void {
  const operation = oneOf("operation", edit.operation, OPERATIONS);
  const path = locate(edit.target);
  const step = path.at(-1)!;
  const isWrite = operation !== "delete" && operation !== "remove" && operation !== "move";
  const parent = openParent(root, path, isWrite);
  const slot = parent?.find(step);
  if (!parent || (!slot && !isWrite)) {
    if (operation !== "remove") refuse(path, "data-missing", `cannot ${operation} here: there is no such data`);
    return;
  }
  const mustBeNew = operation === "create" || operation === "insert";
  if (mustBeNew && slot && (step.keys || exists(step.node, plainValue(slot)))) {
    refuse(path, "data-exists", `cannot ${operation} here: the data exists already`);
  }
  if (operation === "merge") mergeAt(parent, step, valueOf(edit, path));
  else if (isWrite) parent.set(step, valueOf(edit, path));
  else if (operation !== "move") parent.remove(step);
  if (operation === "insert" || operation === "move") {
    place(parent, path, edit.where ?? "last", edit.point === undefined ? undefined : locate(edit.point));
  }
}

/** The object that holds the end of the path. A write makes the non-presence containers on its way. */
function openParent(root: ObjectDraft, path: DataPath, isWrite: boolean): ObjectDraft | undefined {
  let draft = root;
  for (const step of path.slice(root.path.length, -1)) {
    const slot = draft.find(step) ?? (isWrite && isNonPresence(step.node) ? draft.set(step, {}) : undefined);
    if (!slot) return undefined;
    if (isWrite) draft.select(step.node);
    draft = draft.open(step, slot);
  }
  return draft;
}

function valueOf({ value }: PatchEdit, path: DataPath): unknown {
  const { node, keys } = path.at(-1)!;
  const given = isObject(value)
    ? [node.qualifiedName, node.name].find((name) => Object.hasOwn(value, name))
    : undefined;
  if (!given) refuse(path, "missing-element", `the edit needs a value with the member ${quote(node.qualifiedName)}`);
  const held = getMember(value!, given);
  if (!keys) return held;
  const [entry, other] = asEntries(path, held);
  if (other !== undefined || keyText(node, keysOfEntry(path, node, entry)) !== keyText(node, keys)) {
    refuse(path, "invalid-value", "the edit's value must be the one entry that its target names");
  }
  return entry;
}

function place(parent: ObjectDraft, path: DataPath, given: string, point: DataPath | undefined): void {
  const { node, keys } = path.at(-1)!;
  if (!keys || !isUserOrdered(node)) refuse(path, "invalid-value", "only an entry that is ordered-by user has a place");
  const list = parent.list(node);
  const where = oneOf("where", given, PLACES);
  if (where === "first" || where === "last") {
    return list.move(keyText(node, keys), where === "first" ? "after" : "before", undefined);
  }
  const neighbor = point?.at(-1);
  if (neighbor?.node !== node || !neighbor.keys || !parent.find(neighbor)) {
    refuse(path, "data-missing", `${quote(where)} needs a point that names an entry of the same list`);
  }
  list.move(keyText(node, keys), where, keyText(node, neighbor.keys));
}
