// Gives each leaf its final type by following leafref paths through the finished draft tree (RFC 7950 section 9.9).
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import type { Expression, Step } from "../../runtime/yang/xpath.js";
import { fail } from "../model-error.js";
import { required, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import {
  checkUnionSize,
  type DeclaredType,
  isClosed,
  type OpenLeafref,
  openLeafrefs,
  type Shape,
} from "./declared-type.js";
import { bareTopName, tolerateBareNames, withPrefix } from "./dialect.js";
import {
  ancestors,
  type Draft,
  dataChildren,
  describe,
  enclosingMessage,
  holdsValues,
  isBranch,
  isConfig,
} from "./draft.js";
import { isKey } from "./lists.js";
import { checkChain, Memo } from "./memo.js";
import { compact } from "./properties.js";
import { checkStatus } from "./status.js";
import { missIn, type Search } from "./targets.js";

/** Where a path is read: its statement, its context node, and the node whose namespace bare names take. */
export interface Origin {
  readonly statement: Statement;
  readonly current: Draft;
  readonly owner: Draft;
  /** Overrides that namespace. */
  readonly bareModule?: string;
}

type LeafrefSpec = Extract<TypeSpec, { kind: "leafref" }>;

const MALFORMED = { miss: 'a path may hold only "..", node names, key predicates and a leading deref()' };

/** The parent in the data tree, where an operation stands for its input or output. */
export function dataParent(draft: Draft): Draft | undefined {
  return ancestors(draft).find((next) => !isBranch(next) && next.kind !== "input" && next.kind !== "output");
}

export class Leafrefs {
  private readonly childIndexes = new Map<Draft, Map<string, Draft>>();
  private readonly shared = new Map<OpenLeafref, Map<TypeSpec, LeafrefSpec>>();
  private readonly bound = new Memo<Draft, TypeSpec>(
    "leafref",
    (leaf) => leaf.name,
    (leaf) => this.bind(this.declaredType(leaf).shape, leaf),
  );

  constructor(
    private readonly root: Draft,
    private readonly context: Context,
  ) {}

  declaredType(leaf: Draft): DeclaredType {
    return this.context.types.of(required(leaf.properties, "type"));
  }

  typeOf(leaf: Draft, reference = leaf.statement): TypeSpec {
    const { shape } = this.declaredType(leaf);
    return isClosed(shape) ? shape : this.bound.get(leaf, reference);
  }

  /** The schema node that a plain path leads to. */
  follow(path: Expression, origin: Origin): Search {
    if (path.kind === "call" && path.name === "current") return { found: origin.current };
    if (path.kind === "call" && path.name === "deref" && path.args[0]) return this.deref(path.args[0], origin);
    if (path.kind !== "path") return MALFORMED;
    const { from, steps } = path;
    const start =
      typeof from === "string" ? { found: from === "root" ? this.root : origin.current } : this.follow(from, origin);
    return steps.reduce(
      (search: Search, step) => (search.found ? this.step(search.found, step, origin) : search),
      start,
    );
  }

  private bind(shape: Shape, leaf: Draft): TypeSpec {
    if (isClosed(shape)) return shape;
    if (shape.kind === "open-leafref") return this.close(shape, leaf);
    const members = shape.members.map((member) => this.bind(member, leaf));
    const union = compact({ kind: "union", members, typedefs: shape.typedefs });
    checkUnionSize(union, leaf.statement);
    return union;
  }

  private close(open: OpenLeafref, leaf: Draft): TypeSpec {
    const { requireInstance, typedefs } = open;
    const { node, path } = this.target(open, leaf);
    const target = this.typeOf(node, path);
    const { spec } = this.context.xpaths.of(path);
    const alike = this.shared.get(open) ?? new Map<TypeSpec, LeafrefSpec>();
    const known = alike.get(target);
    if (known?.path.xpath === spec.xpath) return known;
    const type = compact({ kind: "leafref", path: spec, requireInstance, target, typedefs });
    this.shared.set(open, alike.set(target, type));
    checkChain(chainLength(type), "leafref", path);
    return type;
  }

  /** The path as it is to be read, and where it leads. */
  private aim(written: Statement, leaf: Draft): { path: Statement; search: Search } {
    const { xpaths, library, warnings } = this.context;
    const follow = (path: Statement): Search =>
      this.follow(xpaths.of(path).expression, { statement: path, current: leaf, owner: leaf });
    const search = follow(written);
    if (search.found || bareTopName(written) === undefined) return { path: written, search };
    const path = withPrefix(written, library.ownPrefixAt(written));
    const retry = follow(path);
    if (!retry.found) return { path: written, search };
    tolerateBareNames(written, warnings);
    return { path, search: retry };
  }

  private target({ path: written, requireInstance }: OpenLeafref, leaf: Draft): { node: Draft; path: Statement } {
    const { path, search } = this.aim(written, leaf);
    const subject = `the leafref path ${quote(path.argument)} of ${describe(leaf)}`;
    const target = search.found ?? fail(path, `${subject} has no target: ${search.miss}`);
    if (!holdsValues(target)) fail(path, `${subject} leads to ${describe(target)}, not a leaf`);
    if (requireInstance && !enclosingMessage(leaf) && isConfig(leaf) && !isConfig(target)) {
      fail(path, `${subject} leads from configuration to state (RFC 7950 section 9.9)`);
    }
    checkStatus(leaf.statement, target.statement, this.context);
    return { node: target, path };
  }

  private deref(argument: Expression, origin: Origin): Search {
    const search = this.follow(argument, origin);
    const leaf = search.found;
    if (!leaf) return search;
    const [leafref] = holdsValues(leaf) ? openLeafrefs(this.declaredType(leaf).shape) : [];
    if (!leafref) return { miss: `deref() needs a leafref, not ${describe(leaf)}` };
    // Binding it first refuses a circle of deref() calls.
    this.typeOf(leaf, origin.statement);
    return { found: this.target(leafref, leaf).node };
  }

  private step(from: Draft, { axis, test, predicates }: Step, origin: Origin): Search {
    if (axis === "self") return { found: from };
    if (axis === "parent") {
      const parent = dataParent(from);
      return parent ? { found: parent } : { miss: 'it has too many ".."' };
    }
    if (axis !== "child" || test.kind !== "name") return MALFORMED;
    const module = test.prefix
      ? this.context.library.resolvePrefix(origin.statement, test.prefix).name
      : (origin.bareModule ?? origin.owner.module);
    const holders = holdersOf(from, origin.owner);
    const found = holders.map((holder) => this.index(holder).get(`${module}:${test.name}`)).find(Boolean);
    if (!found) return missIn(from, holders.flatMap(dataChildren), test.name);
    if (origin.statement.keyword !== "path") return { found };
    return (
      predicates.map((predicate) => this.predicate(predicate, found, origin)).find((search) => !search.found) ?? {
        found,
      }
    );
  }

  /** `key = current()/../leaf`: both sides must exist. */
  private predicate(predicate: Expression, list: Draft, origin: Origin): Search {
    if (predicate.kind !== "binary" || predicate.operator !== "=") return MALFORMED;
    const key = this.follow(predicate.left, { ...origin, current: list });
    if (!key.found) return key;
    if (!isKey(key.found)) return { miss: `${describe(key.found)} is no key of ${describe(list)}` };
    return this.follow(predicate.right, origin);
  }

  private index(holder: Draft): Map<string, Draft> {
    const index =
      this.childIndexes.get(holder) ??
      new Map(dataChildren(holder).map((child) => [`${child.module}:${child.name}`, child]));
    this.childIndexes.set(holder, index);
    return index;
  }
}

/** The drafts whose children a path from `owner` sees as those of `node`. */
function holdersOf(node: Draft, owner: Draft): Draft[] {
  if (node.kind === "rpc" || node.kind === "action")
    return [owner, ...ancestors(owner)].filter(({ parent }) => parent === node);
  const message = node.kind === "root" ? enclosingMessage(owner) : undefined;
  // Absolute paths in a structure are written both with its name and without.
  return message?.kind === "structure" ? [node, message] : [node];
}

function chainLength(type: TypeSpec): number {
  return type.kind === "leafref" ? 1 + chainLength(type.target) : 0;
}
