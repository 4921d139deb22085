// The data tree as XPath sees it: with defaults and non-presence containers filled in, and built only where it is read.
import { presentCases } from "../data/cases.js";
import {
  getMember,
  isObject,
  isPresent,
  isScalar,
  type JsonObject,
  StreamedList,
  setMember,
  Unchecked,
} from "../data/values.js";
import { comparableText } from "../path/data-path.js";
import type { Location } from "../report/location.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";

/** Thrown when a rule cannot be decided from the payload. */
export class Undecidable {
  /** `cause` is a clause for the report. It is left out where there is nothing more to report. */
  constructor(readonly cause?: string) {}
}

export const OUTSIDE = new Undecidable("it needs data outside this payload");
const UNCHECKED = new Undecidable();
/** The rule looked into a long list whose entries were let go. */
export const DROPPED = new Undecidable();

export interface Tree {
  /** Whether the `when`s of an absent child hold, so that it exists by default. */
  isAllowed(parent: Instance, node: SchemaNode): boolean;
  /** A list entry with what the dialect lets it leave out. */
  completed(list: SchemaNode, entry: JsonObject): JsonObject;
}

export class Instance implements Location {
  /** False for the parent of a fragment, which is open although its children are whole. */
  childrenAreOpen = true;
  /** The long results of paths that lead down from here, by their steps and then by who asks. */
  selections: Map<object, Map<string, readonly Instance[]>> | undefined;
  private made: Map<SchemaNode, readonly Instance[]> | undefined;
  private indexes: Map<object, Map<string, Instance[]>> | undefined;

  constructor(
    private readonly tree: Tree,
    readonly parent: Instance | undefined,
    readonly node: SchemaNode,
    readonly index: number,
    /** Undefined for an absent non-presence container. */
    public entry: unknown,
    /** Whether it may have children that the payload does not show. */
    readonly isOpen: boolean,
  ) {}

  get object(): JsonObject {
    return isObject(this.entry) ? this.entry : {};
  }

  get root(): Instance {
    return this.parent?.root ?? this;
  }

  /** XPath's string value. */
  get text(): string {
    if (this.entry instanceof Unchecked) throw UNCHECKED;
    if (this.node.type) return isScalar(this.entry) ? comparableText(this.node)(this.entry) : "";
    return this.node.children.flatMap((child) => this.children(child).map(({ text }) => text)).join("");
  }

  /** A leaf's text is an instance of the same schema node, inside the leaf. */
  get isText(): boolean {
    return this.node === this.parent?.node;
  }

  /** Of a leaf: one, unless its value is empty. */
  textNodes(): readonly Instance[] {
    const isEmpty = this.isText || (!(this.entry instanceof Unchecked) && this.text === "");
    return isEmpty ? [] : (this.made?.get(this.node) ?? [this.adopt(this.node, this.entry, false)]);
  }

  /** All instances of a child; throws when there may be more than the payload shows. */
  children(node: SchemaNode): readonly Instance[] {
    if (this.entry instanceof Unchecked) throw UNCHECKED;
    const { isRepeated } = node;
    const known = this.knownChildren(node);
    if (this.isOpen && node.isData && (isRepeated || known.length === 0)) throw OUTSIDE;
    return known;
  }

  knownChildren(node: SchemaNode): readonly Instance[] {
    const made = (this.made ??= new Map());
    let instances = made.get(node);
    if (instances) return instances;
    // While its own `when` is worked out, an absent node stays absent.
    made.set(node, []);
    try {
      instances = this.make(node);
    } finally {
      made.delete(node);
    }
    made.set(node, instances);
    return instances;
  }

  /** Sets a child that is not read from this instance's value: an ancestor of a fragment, or a leaf's text. */
  adopt(node: SchemaNode, entry: unknown, isOpen: boolean): Instance {
    const child = new Instance(this.tree, this, node, -1, entry, isOpen);
    (this.made ??= new Map()).set(node, [child]);
    return child;
  }

  /** Changes a leaf's value in the data itself, which must be a reader's own and not the caller's. */
  replace(value: Scalar): void {
    const { object } = this.parent!;
    const given = getMember(object, this.node.member);
    this.entry = value;
    if (given === undefined) return;
    if (this.index < 0) setMember(object, this.node.member, value);
    else (given as unknown[])[this.index] = value;
  }

  /** The node with no value that is the context of its own `when` (RFC 7950 section 7.21.5). */
  dummy(node: SchemaNode): Instance {
    return new Instance(this.tree, this, node, -1, undefined, false);
  }

  /** A look-up table that is built once for this instance, under the given identity. */
  indexed(identity: object, entries: () => Iterable<readonly [string, Instance]>): ReadonlyMap<string, Instance[]> {
    let index = (this.indexes ??= new Map()).get(identity) as Map<string, Instance[]> | undefined;
    if (index) return index;
    index = new Map();
    for (const [key, instance] of entries()) if (!index.get(key)?.push(instance)) index.set(key, [instance]);
    this.indexes.set(identity, index);
    return index;
  }

  /** The entries of a list whose `leaf` has this text, or those of a leaf-list that have it. */
  entriesWhere(list: SchemaNode, leaf: SchemaNode, text: string): readonly Instance[] {
    const index = this.indexed(leaf, () =>
      this.children(list).flatMap((entry) =>
        (leaf === list ? [entry] : entry.children(leaf)).map((key) => [key.text, entry] as const),
      ),
    );
    return index.get(text) ?? [];
  }

  /** Whether each case around the node is the one present, or the default one where none is. */
  isInForce(node: SchemaNode): boolean {
    return node.cases.every((inCase) => {
      const present = presentCases(this.object, inCase.choice);
      return present.length > 0 ? present.includes(inCase) : inCase.choice.spec.defaultCase === inCase.spec.name;
    });
  }

  private make(node: SchemaNode): Instance[] {
    const given = getMember(this.object, node.member);
    if (given instanceof StreamedList) throw DROPPED;
    const { isRepeated } = node;
    const values = !isPresent(given) ? this.implicitValues(node) : isRepeated && Array.isArray(given) ? given : [given];
    const isOpen = this.isOpen && this.childrenAreOpen;
    return values.map((value, index) => {
      const entry = node.kind === "list" && isObject(value) ? this.tree.completed(node, value) : value;
      return new Instance(this.tree, this, node, isRepeated ? index : -1, entry, isOpen);
    });
  }

  private implicitValues(node: SchemaNode): readonly unknown[] {
    const { spec } = node;
    if (this.isOpen) return [];
    let values: readonly unknown[] = [];
    if (spec.kind === "leaf" && spec.default !== undefined) values = [spec.default];
    else if (spec.kind === "leaf-list") values = spec.defaults ?? [];
    else if (spec.kind === "container" && !spec.presence) values = [undefined];
    return values.length > 0 && this.isInForce(node) && this.tree.isAllowed(this, node) ? values : [];
  }
}

/** Sorts instances into document order and drops repeats. */
export function inDocumentOrder(instances: Iterable<Instance>): Instance[] {
  const placed = [...new Set(instances)].map((instance) => ({ instance, place: placeOf(instance) }));
  placed.sort((a, b) => {
    const differing = a.place.findIndex((step, level) => step !== b.place[level]);
    return differing < 0 ? a.place.length - b.place.length : a.place[differing]! - (b.place[differing] ?? -Infinity);
  });
  return placed.map(({ instance }) => instance);
}

function placeOf({ parent, node, index }: Instance): number[] {
  return parent ? [...placeOf(parent), parent.node.children.indexOf(node), index] : [];
}
