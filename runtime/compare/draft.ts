// Data while it is being edited. An object or list is copied when an edit first reaches it, so that any number of
// edits cost one copy each of what they touch.
import { type JsonObject, setMember } from "../yang/data.js";
import type { DataPath, PathStep } from "../yang/paths.js";
import type { SchemaNode } from "../yang/schema.js";
import { asEntries, asObject, exists, indexEntries, keyText, refuse } from "./content.js";

/** Holds a plain value, or the draft of one. */
export interface Slot {
  value: unknown;
}

export class ObjectDraft {
  private readonly members = new Map<string, Slot>();

  constructor(
    readonly path: DataPath,
    readonly node: SchemaNode,
    object: unknown,
  ) {
    for (const [member, value] of Object.entries(asObject(path, object))) this.members.set(member, { value });
  }

  /** The slot of a member or of one of its entries, if it has a value. */
  find({ node, keys }: PathStep): Slot | undefined {
    const slot = this.members.get(node.member);
    if (slot?.value === undefined) return undefined;
    return keys ? this.list(node).find(keyText(node, keys)) : slot;
  }

  /** Gives a member or entry this value. A new entry goes last. */
  set(step: PathStep, value: unknown): Slot {
    const { node, keys } = step;
    const slot = this.find(step) ?? (keys ? this.list(node).append(keyText(node, keys)) : this.slot(node));
    slot.value = value;
    this.select(node);
    return slot;
  }

  remove({ node, keys }: PathStep): void {
    if (keys) this.list(node).remove(keyText(node, keys));
    else this.members.delete(node.member);
    this.members.delete(`@${node.member}`);
  }

  /** The draft of the container or entry in a slot of this object. */
  open(step: PathStep, slot: Slot): ObjectDraft {
    if (!(slot.value instanceof ObjectDraft)) slot.value = new ObjectDraft([...this.path, step], step.node, slot.value);
    return slot.value as ObjectDraft;
  }

  list(node: SchemaNode): ListDraft {
    const slot = this.slot(node);
    if (!(slot.value instanceof ListDraft)) slot.value = new ListDraft([...this.path, { node }], node, slot.value);
    return slot.value as ListDraft;
  }

  /** A node that gets a value removes the other cases of its choices (RFC 7950 section 7.9). */
  select(node: SchemaNode): void {
    for (const own of node.cases) {
      const others = own.choice.cases.filter((other) => other !== own).flatMap(({ nodes }) => nodes);
      for (const other of others) this.remove({ node: other });
    }
  }

  /** The plain value. A list or non-presence container that edits have emptied is left out. */
  finish(): JsonObject {
    const object: JsonObject = {};
    for (const [member, slot] of this.members) {
      const value = plainValue(slot);
      if (value === slot.value ? value !== undefined : exists(this.node.child(member)!, value)) {
        setMember(object, member, value);
      }
    }
    return object;
  }

  private slot({ member }: SchemaNode): Slot {
    let slot = this.members.get(member);
    if (!slot) this.members.set(member, (slot = { value: undefined }));
    return slot;
  }
}

class Link implements Slot {
  value: unknown;
  previous: Link = this;
  next: Link = this;

  unlink(): void {
    this.previous.next = this.next;
    this.next.previous = this.previous;
  }

  linkAfter(previous: Link): void {
    this.previous = previous;
    this.next = previous.next;
    previous.next.previous = this;
    previous.next = this;
  }
}

/** Entries by their `keyText`, in a linked list, so that each edit takes constant time. */
class ListDraft {
  private readonly links = new Map<string, Link>();
  /** Stands before the first entry and after the last. */
  private readonly ends = new Link();

  constructor(path: DataPath, node: SchemaNode, value: unknown) {
    const entries = asEntries(path, value);
    const positions = indexEntries(path, node, entries);
    if (!positions) refuse(path, "bad-element", "a value is repeated here, so only the whole leaf-list can be edited");
    for (const [key, position] of positions) this.append(key).value = entries[position];
  }

  find(key: string): Slot | undefined {
    return this.links.get(key);
  }

  append(key: string): Slot {
    const link = new Link();
    link.linkAfter(this.ends.previous);
    this.links.set(key, link);
    return link;
  }

  remove(key: string): void {
    this.links.get(key)?.unlink();
    this.links.delete(key);
  }

  /** With no `point`, "after" is first and "before" is last. Both entries must exist. */
  move(key: string, side: "before" | "after", point: string | undefined): void {
    const link = this.links.get(key)!;
    const neighbor = point === undefined ? this.ends : this.links.get(point)!;
    if (neighbor === link) return;
    link.unlink();
    link.linkAfter(side === "after" ? neighbor : neighbor.previous);
  }

  finish(): unknown[] {
    const entries: unknown[] = [];
    for (let link = this.ends.next; link !== this.ends; link = link.next) entries.push(plainValue(link));
    return entries;
  }
}

export function plainValue({ value }: Slot): unknown {
  return value instanceof ObjectDraft || value instanceof ListDraft ? value.finish() : value;
}
