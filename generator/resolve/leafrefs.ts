// Gives each leaf its final type by following leafref paths through the finished draft tree (RFC 7950 section 9.9).
import type { TypeSpec, XPathSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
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
import { type Draft, describe, holdsValues, removalOf } from "./draft.js";
import { withModuleNames, withOwnPrefix } from "./loose-paths.js";
import { checkChain, Memo, PairMap } from "./memo.js";
import { type Origin, Paths } from "./paths.js";
import { compact } from "./properties.js";
import { checkStatus } from "./status.js";
import type { Search } from "./targets.js";

type LeafrefSpec = Extract<TypeSpec, { kind: "leafref" }>;

/** Stands for the type of a target that is not known: whatever JSON can say of a leaf. */
const ANY_VALUE: TypeSpec = {
  kind: "union",
  members: [{ kind: "string" }, { kind: "int32" }, { kind: "uint32" }, { kind: "boolean" }],
};

export class Leafrefs {
  readonly paths: Paths;
  /** The last leafref that was made with a path and a target, which the next is likely to equal. */
  private readonly shared = new PairMap<XPathSpec, TypeSpec, LeafrefSpec>();
  private readonly bound = new Memo<Draft, TypeSpec>(
    "leafref",
    (leaf) => leaf.name,
    (leaf) => this.bindAll(leaf),
  );

  constructor(
    root: Draft,
    private readonly context: Context,
  ) {
    this.paths = new Paths(root, context.library, (leaf, origin) => this.deref(leaf, origin));
  }

  declaredType(leaf: Draft): DeclaredType {
    return this.context.types.of(required(leaf.properties, "type"));
  }

  typeOf(leaf: Draft, reference: Statement = leaf.statement): TypeSpec {
    const { shape } = this.declaredType(leaf);
    return isClosed(shape) && !leaf.namesakes ? shape : this.bound.get(leaf, reference);
  }

  private bindAll(leaf: Draft): TypeSpec {
    const types = [leaf, ...(leaf.namesakes ?? [])].map((one) => this.bind(this.declaredType(one).shape, one));
    if (types.length === 1) return types[0]!;
    const members = [...new Map(types.map((type) => [JSON.stringify(type), type])).values()];
    return members.length === 1 ? members[0]! : { kind: "union", members };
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
    const { search, spec } = this.aim(open.path, leaf);
    const broken = this.whyUnchecked(open, leaf, search);
    const target = search.found && holdsValues(search.found) ? this.typeOf(search.found, open.path) : ANY_VALUE;
    const requireInstance = open.requireInstance && broken === undefined;
    const { typedefs } = open;
    const known = this.shared.get(spec, target);
    if (known?.requireInstance === requireInstance && known.typedefs === typedefs && known.path.broken === broken)
      return known;
    const path = broken === undefined ? spec : { ...spec, broken };
    const type = this.shared.set(spec, target, compact({ kind: "leafref", path, requireInstance, target, typedefs }));
    checkChain(chainLength(type), "leafref", open.path);
    return type;
  }

  /** The path as it is to be read, and where it leads. */
  private aim(written: Statement, leaf: Draft): { spec: XPathSpec; search: Search } {
    const { xpaths, library, warnings } = this.context;
    const follow = (path: Statement, trail?: Draft[]): { spec: XPathSpec; search: Search } => {
      const { spec, expression } = xpaths.of(path);
      const onNonKey = (breach: string): void => warnings.tolerate("nonKeyPredicate", written, breach);
      return {
        spec,
        search: this.paths.follow(expression, { statement: path, current: leaf, owner: leaf, trail, onNonKey }),
      };
    };
    const literal = follow(written);
    if (literal.search.found) return literal;
    const trail: Draft[] = [];
    const prefixed = follow(withOwnPrefix(written, library.ownPrefixAt(written)));
    const { spec, search } = prefixed.search.found ? prefixed : follow(written, trail);
    if (!search.found) return literal;
    warnings.tolerate(
      "pathPrefixes",
      written,
      `the leafref path ${quote(written.argument)} needs prefixes, or other ones`,
    );
    return { search, spec: prefixed.search.found ? spec : withModuleNames(spec, trail) };
  }

  /** Reports what is wrong with a reference. If it can stay, this says why its instance is not looked for. */
  private whyUnchecked({ path, requireInstance }: OpenLeafref, leaf: Draft, search: Search): string | undefined {
    const { warnings } = this.context;
    const subject = (): string => `the leafref path ${quote(path.argument)} of ${describe(leaf)}`;
    const target = search.found;
    if (!target || !holdsValues(target)) {
      const flaw = search.found ? `leads to ${describe(search.found)}, not a leaf` : `has no target: ${search.miss()}`;
      if (!isReused(path)) fail(path, `${subject()} ${flaw}`);
      warnings.tolerate("danglingLeafref", path, `${subject()} ${flaw}`);
      return `it ${flaw}`;
    }
    checkStatus(leaf.statement, target.statement, this.context);
    if (removalOf(leaf) !== undefined) return undefined;
    const removal = removalOf(target);
    if (removal !== undefined) {
      warnings.tolerate("removedTarget", path, `${subject()} has no target, as ${removal}`);
      return `it has no target, as ${removal}`;
    }
    if (!requireInstance || leaf.message || !leaf.config || target.config) return undefined;
    warnings.tolerate("leafrefToState", path, `${subject()} leads from configuration to state`);
    return "it leads from configuration to state";
  }

  private deref(leaf: Draft, origin: Origin): Search {
    const [leafref] = holdsValues(leaf) ? openLeafrefs(this.declaredType(leaf).shape) : [];
    if (!leafref) return { miss: () => `deref() needs a leafref, not ${describe(leaf)}` };
    // Binding it first refuses a circle of deref() calls.
    this.typeOf(leaf, origin.statement);
    return this.aim(leafref.path, leaf).search;
  }
}

/** A path in a grouping or typedef is read wherever that is used, and may be right in some places only. */
function isReused({ parent }: Statement): boolean {
  return parent !== undefined && (parent.keyword === "grouping" || parent.keyword === "typedef" || isReused(parent));
}

function chainLength(type: TypeSpec): number {
  return type.kind === "leafref" ? 1 + chainLength(type.target) : 0;
}
