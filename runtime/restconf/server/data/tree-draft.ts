import { getMember, isObject, type JsonObject, setMember } from "../../../yang/data.js";
import { type DataPath, keyOf, type PathStep } from "../../../yang/paths.js";
import { isUserOrdered, type SchemaNode } from "../../../yang/schema.js";
import { find, findChild, hasNamedEntries, indexOfEntry, keyMembers, stepTo } from "./find.js";
import { EditedList, LazyList } from "./lists.js";

/** Edits a tree and leaves the original as it was. Only the objects on the way to a change are copied, once each. */
export class TreeDraft {
  private readonly root: JsonObject;
  private readonly copies = new Set<JsonObject>();

  constructor(
    private readonly node: SchemaNode,
    original: JsonObject,
  ) {
    this.root = this.copy(original);
  }

  find(path: DataPath): unknown {
    return find(this.root, path);
  }

  /** Creates or replaces a value, with the ancestors that it lacks. */
  set(path: DataPath, value: unknown): void {
    const step = path.at(-1);
    if (step) return this.setChild(this.open(path.slice(0, -1)), step, value);
    for (const member of Object.keys(this.root)) delete this.root[member];
    this.merge([], value);
  }

  remove(path: DataPath): void {
    if (this.find(path) !== undefined) this.set(path, undefined);
  }

  merge(path: DataPath, value: unknown): void {
    const step = path.at(-1);
    if (step) this.mergeChild(this.open(path.slice(0, -1)), step, value);
    else this.mergeMembers(this.root, this.node, value as JsonObject);
  }

  /** The edited tree. Lists that were arrays are arrays again. */
  finish(): JsonObject {
    for (const object of this.copies) {
      for (const [member, value] of Object.entries(object)) {
        if (!(value instanceof EditedList) || value.base) continue;
        if (value.size > 0) setMember(object, member, [...value]);
        else delete object[member];
      }
    }
    return this.root;
  }

  private copy(object: JsonObject): JsonObject {
    const copy = { ...object };
    this.copies.add(copy);
    return copy;
  }

  /** The object at a path, made if need be, and ours to change. */
  private open(path: DataPath): JsonObject {
    return path.reduce((parent, step) => this.openChild(parent, step), this.root);
  }

  private openChild(parent: JsonObject, step: PathStep): JsonObject {
    const existing = findChild(parent, step) as JsonObject | undefined;
    if (existing && this.copies.has(existing)) return existing;
    const child = this.copy(existing ?? keyMembers(step));
    this.setChild(parent, step, child);
    return child;
  }

  /** An undefined value removes the child. */
  private setChild(parent: JsonObject, { node, keys }: PathStep, value: unknown): void {
    if (value !== undefined) dropOtherCases(parent, node);
    if (keys && node.kind === "list" && !isUserOrdered(node)) {
      return editedList(parent, node).set(keys, value as JsonObject | undefined);
    }
    const whole = keys ? withEntry(getMember(parent, node.member), { node, keys }, value) : value;
    if (whole === undefined) delete parent[node.member];
    else setMember(parent, node.member, whole);
  }

  private mergeMembers(target: JsonObject, node: SchemaNode, members: JsonObject): void {
    for (const [member, value] of Object.entries(members)) {
      const child = node.child(member);
      // What is no child is an annotation.
      if (child) this.mergeChild(target, { node: child }, value);
      else setMember(target, member, value);
    }
  }

  private mergeChild(parent: JsonObject, step: PathStep, value: unknown): void {
    const { node, keys } = step;
    if (findChild(parent, step) === undefined) return this.setChild(parent, step, value);
    if (!keys && (node.kind === "leaf-list" || (hasNamedEntries(node) && isUserOrdered(node)))) {
      this.mergeArray(parent, node, value as unknown[]);
    } else if (!keys && hasNamedEntries(node)) {
      for (const entry of value as Iterable<unknown>) this.mergeChild(parent, stepTo(node, entry), entry);
    } else if (isObject(value) && (node.kind === "container" || node.kind === "list")) {
      this.mergeMembers(this.openChild(parent, step), node, value);
    } else {
      this.setChild(parent, step, value);
    }
  }

  /** For the entries that stay in an array. One at a time, each would cost a search and a copy. */
  private mergeArray(parent: JsonObject, node: SchemaNode, added: readonly unknown[]): void {
    const keyFor = (entry: unknown): string => keyOf(node, stepTo(node, entry).keys);
    const entries = [...(getMember(parent, node.member) as unknown[])];
    const places = new Map(entries.map((entry, index) => [keyFor(entry), index]));
    for (const entry of added) {
      const place = places.get(keyFor(entry));
      if (place === undefined) places.set(keyFor(entry), entries.push(entry) - 1);
      else if (!isObject(entry)) entries[place] = entry;
      else this.mergeMembers((entries[place] = this.copy(entries[place] as JsonObject)), node, entry);
    }
    setMember(parent, node.member, entries);
  }
}

/** A choice holds one case at a time, so a node takes the place of those in the other cases (RFC 7950, 7.9). */
function dropOtherCases(parent: JsonObject, node: SchemaNode): void {
  for (const own of node.cases) {
    for (const other of own.choice.cases) {
      if (other !== own) for (const { member } of other.nodes) delete parent[member];
    }
  }
}

function editedList(parent: JsonObject, node: SchemaNode): EditedList {
  const current = getMember(parent, node.member);
  if (current instanceof EditedList) return current;
  const list = new EditedList(node, current instanceof LazyList ? current : undefined);
  if (Array.isArray(current)) for (const entry of current) list.set(stepTo(node, entry).keys, entry);
  setMember(parent, node.member, list);
  return list;
}

function withEntry(list: unknown, { node, keys = [] }: PathStep, entry: unknown): unknown[] | undefined {
  const entries = (list ?? []) as unknown[];
  const index = indexOfEntry(node, entries, keys);
  const changed = entries.toSpliced(index < 0 ? entries.length : index, 1, ...(entry === undefined ? [] : [entry]));
  return changed.length > 0 ? changed : undefined;
}
