// Evaluates a model's expressions and references on one payload.
import { has } from "../data/cases.js";
import { isScalar, type JsonObject } from "../data/values.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { comparableText, keyLeaves } from "../path/data-path.js";
import { parseInstancePath, UnknownStep } from "../path/instance-path.js";
import type { LeafDialect } from "../schema/dialect.js";
import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import { type Condition, conditionsOf, type SchemaNode } from "../schema/schema-node.js";
import type { TypeSpec, WhenSpec, XPathSpec } from "../schema/tables.js";
import { accepts, CANONICAL_SCOPE, Mismatch, memberTypes } from "../types/leaf-type.js";
import type { Expression, Step } from "./ast.js";
import { compileXPath, type Environment } from "./environment.js";
import { evaluate, startOf, walk } from "./evaluate.js";
import { DROPPED, type Instance, OUTSIDE, type Tree, Undecidable } from "./instance.js";
import { asLeafText, toBoolean, toNodes } from "./values.js";

export class Evaluator implements Tree {
  constructor(
    private readonly model: Model,
    private readonly tolerance: Tolerance,
  ) {}

  isAllowed(parent: Instance, node: SchemaNode): boolean {
    return this.allHold(parent, node, conditionsOf(node));
  }

  completed(list: SchemaNode, entry: JsonObject): JsonObject {
    return this.tolerance.withKeyTargets(list, entry);
  }

  /** For a node or choice that is absent. A broken `when` never makes one mandatory. */
  allHold(parent: Instance, node: SchemaNode | undefined, conditions: readonly Condition[]): boolean {
    return conditions.every(
      (condition) => (this.tolerance.strict || !condition.when.broken) && this.holdsFor(parent, node, condition),
    );
  }

  /** A `when` of the child `node`, or of a choice or case when there is no node to speak of. */
  holdsFor(parent: Instance, node: SchemaNode | undefined, condition: Condition): boolean {
    return toBoolean(evaluate(this.whenEnvironment(parent, node, condition), compileXPath(condition.when).expression));
  }

  /** Whether a `when` on configuration holds once it sees state, or reads state that the payload does not show. */
  mayHoldWithState(parent: Instance, node: SchemaNode, condition: Condition): boolean {
    const env = this.whenEnvironment(parent, node, condition);
    const standIns: Environment["standIns"] = (holder, child) => {
      if (!child.config && !has(holder.object, child)) throw OUTSIDE;
      return env.standIns?.(holder, child);
    };
    try {
      return (
        env.configOnly &&
        toBoolean(evaluate({ ...env, standIns, configOnly: false }, compileXPath(condition.when).expression))
      );
    } catch (error) {
      if (error === DROPPED || !(error instanceof Undecidable)) throw error;
      return true;
    }
  }

  private whenEnvironment(
    parent: Instance,
    node: SchemaNode | undefined,
    { when, module, onParent }: Condition,
  ): Environment {
    const current = onParent || !node ? parent : parent.dummy(node);
    const isGoverned = (child: SchemaNode): boolean =>
      current === parent ? isAddedUnder(child, when) : child === node;
    const governed = { asked: 0 };
    const standIns: Environment["standIns"] = (holder, child) => {
      if (holder.node !== parent.node || !isGoverned(child)) return undefined;
      governed.asked++;
      return holder !== parent ? undefined : current === parent ? [] : [current];
    };
    return { ...this.environment(when, current, node ?? parent.node, module), standIns, governed };
  }

  holds(rule: XPathSpec, instance: Instance): boolean {
    return toBoolean(evaluate(this.environment(rule, instance, instance.node), compileXPath(rule).expression));
  }

  /** What a leaf refers to when it is taken as the leafref or instance-identifier `type`. */
  targets(reference: Instance, type: TypeSpec): readonly Instance[] {
    if (type.kind === "instance-identifier") return this.instancesAt(reference);
    if (type.kind !== "leafref") return [];
    const path = this.pathOf(reference.node, type.path);
    if (path.broken !== undefined) throw new Undecidable(path.broken);
    const env = this.environment(path, reference, reference.node);
    const { head, tail } = splitPath(path);
    const isRoot = head.kind === "path" && head.from === "root" && head.steps.length === 0;
    const starts = isRoot ? [startOf(env, tail[0])] : toNodes(evaluate(env, head));
    // What follows the last predicate is the same for every reference, so its values are gathered once.
    return starts.flatMap((start) => {
      const index = start.indexed(tailIdentity(reference.node, tail), () =>
        walk(env, [start], tail).map((target) => [target.text, target] as const),
      );
      const found = index.get(reference.text);
      const name =
        found || typeof reference.entry !== "string" ? undefined : this.tolerance.nameInPath(type, reference.entry);
      return (name === undefined ? found : index.get(asLeafText(reference.node, name, CANONICAL_SCOPE))) ?? [];
    });
  }

  pathOf(leaf: SchemaNode, path: XPathSpec): XPathSpec {
    const dialect = this.tolerance.leaf(leaf);
    return dialect?.leafrefPath === undefined ? path : dialectPath(dialect);
  }

  private instancesAt(reference: Instance): readonly Instance[] {
    const path = parseInstancePath(this.model, reference.text);
    if (path instanceof UnknownStep && this.model.spec.isSubset)
      throw new Undecidable("it leads out of the subtrees that the model has");
    if (path instanceof Mismatch) return [];
    if (seesOnlyConfig(reference.node) && path.some(({ node }) => !node.config)) return [];
    let found: Instance | undefined = reference.root;
    for (const { node, keys, position } of path) {
      if (!found) break;
      const parent: Instance = found;
      const leaves = keyLeaves(node);
      const matches = keys?.map((key, at) => parent.entriesWhere(node, leaves[at]!, comparableText(leaves[at]!)(key)));
      const [fewest] = matches?.toSorted((a, b) => a.length - b.length) ?? [];
      const hasAllKeys = (entry: Instance): boolean =>
        node.keys.every((leaf, at) => entry.children(leaf)[0]?.text === comparableText(leaf)(keys![at]!));
      found = fewest ? fewest.find(hasAllKeys) : parent.children(node)[(position ?? 1) - 1];
    }
    return found ? [found] : [];
  }

  private environment(
    spec: XPathSpec,
    current: Instance,
    owner: SchemaNode,
    module: string = owner.module,
  ): Environment {
    if (spec.unchecked !== undefined) throw new Undecidable(spec.unchecked);
    const follow = (reference: Instance): readonly Instance[] => {
      const { node, entry } = reference;
      const types = node.type && isScalar(entry) ? memberTypes(node.type).filter((type) => accepts(type, entry)) : [];
      return types.map((type) => this.targets(reference, type)).find((targets) => targets.length > 0) ?? [];
    };
    const configOnly = seesOnlyConfig(owner);
    return { model: this.model, scope: compileXPath(spec).scope, module, current, configOnly, follow };
  }
}

/** The tables keep no `uses` or `augment`, only a copy of its `when` on each node that it adds. */
function isAddedUnder(node: SchemaNode, when: WhenSpec): boolean {
  const isCopy = (other: WhenSpec): boolean =>
    when.onParent === true && other.onParent === true && other.xpath === when.xpath;
  return conditionsOf(node).some((condition) => condition.when === when || isCopy(condition.when));
}

function seesOnlyConfig(node: SchemaNode): boolean {
  return node.inDatastore && node.config;
}

const dialectPath = perNode((dialect: LeafDialect): XPathSpec => ({ xpath: dialect.leafrefPath!, prefixes: {} }));

const splitPath = perNode((path: XPathSpec): { head: Expression; tail: readonly Step[] } => {
  const { expression } = compileXPath(path);
  if (expression.kind !== "path") return { head: expression, tail: [] };
  const cut = expression.steps.findLastIndex((step) => step.axis !== "child" || step.predicates.length > 0) + 1;
  return { head: { ...expression, steps: expression.steps.slice(0, cut) }, tail: expression.steps.slice(cut) };
});

/** One path can select different nodes for different leaves, by their module and their `config`. */
const tailIdentities = perNode<SchemaNode, (tail: readonly Step[]) => object>(() => perNode(() => ({})));

function tailIdentity(leaf: SchemaNode, tail: readonly Step[]): object {
  return tailIdentities(leaf)(tail);
}
