import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { builtInTypes } from "../types/leaf-type.js";
import { ARITIES, type Expression, type FunctionName, type Step, subexpressions } from "./ast.js";
import { select } from "./axes.js";
import { childNamed, type Environment, type Focus } from "./environment.js";
import { FUNCTIONS } from "./functions.js";
import { type Instance, inDocumentOrder } from "./instance.js";
import {
  asLeafText,
  compare,
  LARGE_NODE_SET,
  type NodeSet,
  toBoolean,
  toNodes,
  toNumber,
  type Value,
} from "./values.js";

export function evaluate(env: Environment, expression: Expression, focus: Focus = focusOn(env.current)): Value {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "negate":
      return -toNumber(evaluate(env, expression.operand, focus));
    case "binary":
      return binary(env, expression, focus);
    case "call": {
      const args = expression.args.map((argument) => evaluate(env, argument, focus));
      if (args.length === 0 && ARITIES[expression.name][1] > 0) args.push([focus.instance]);
      return FUNCTIONS[expression.name](args as [Value, Value], env, focus);
    }
    case "filter":
      return filter(env, toNodes(evaluate(env, expression.source, focus)), expression.predicates);
    case "path": {
      const { from, steps } = expression;
      const { head, tail } = splitSteps(steps);
      const start =
        typeof from !== "string"
          ? toNodes(evaluate(env, from, focus))
          : [from === "root" ? startOf(env, steps[0]) : focus.instance];
      const nodes = walk(env, start, head);
      return nodes.length === 1 && tail.length > 0 ? walkOnce(env, nodes[0]!, tail) : walk(env, nodes, tail);
    }
  }
}

/** Where an absolute path starts. Those in a structure are written both with its name and without. */
export function startOf(env: Environment, first: Step | undefined): Instance {
  let top = env.current;
  while (top.parent?.parent) top = top.parent;
  const skipsName =
    top.node.kind === "structure" &&
    first &&
    !childNamed(env, top.root.node, first.test) &&
    childNamed(env, top.node, first.test);
  return skipsName ? top : top.root;
}

function focusOn(instance: Instance): Focus {
  return { instance, position: 1, size: 1 };
}

function binary(env: Environment, expression: Expression & { kind: "binary" }, focus: Focus): Value {
  const { operator } = expression;
  const left = evaluate(env, expression.left, focus);
  if ((operator === "or" || operator === "and") && toBoolean(left) === (operator === "or")) return toBoolean(left);
  const right = evaluate(env, expression.right, focus);
  switch (operator) {
    case "or":
    case "and":
      return toBoolean(right);
    case "|":
      return inDocumentOrder([...toNodes(left), ...toNodes(right)]);
    case "+":
      return toNumber(left) + toNumber(right);
    case "-":
      return toNumber(left) - toNumber(right);
    case "*":
      return toNumber(left) * toNumber(right);
    case "div":
      return toNumber(left) / toNumber(right);
    case "mod":
      return toNumber(left) % toNumber(right);
    default:
      return compare(operator, left, right, env.scope);
  }
}

/** `tail` is the last steps that only lead down, and select the same whichever node the rule is on. */
const splitSteps = perNode((steps: readonly Step[]): { head: readonly Step[]; tail: readonly Step[] } => {
  const leadsDown = ({ axis, predicates }: Step): boolean =>
    axis === "child" && !predicates.some((predicate) => calls(predicate, ["current"]));
  const cut = steps.findLastIndex((step) => !leadsDown(step)) + 1;
  return { head: steps.slice(0, cut), tail: steps.slice(cut) };
});

/** A rule on each entry of one list may read all of another, so a walk through a long list is remembered. */
function walkOnce(env: Environment, start: Instance, steps: readonly Step[]): NodeSet {
  const asker = (): string => `${env.module} ${env.current.node.module} ${env.configOnly}`;
  const known = start.selections?.get(steps)?.get(asker());
  if (known) return known;
  const work = { visited: 0 };
  const askedBefore = env.governed?.asked;
  const nodes = walk(env, [start], steps, work);
  if (work.visited < LARGE_NODE_SET || env.governed?.asked !== askedBefore) return nodes;
  const selections = (start.selections ??= new Map<object, Map<string, NodeSet>>());
  selections.set(steps, (selections.get(steps) ?? new Map<string, NodeSet>()).set(asker(), nodes));
  return nodes;
}

export function walk(env: Environment, start: NodeSet, steps: readonly Step[], work?: { visited: number }): NodeSet {
  let nodes = start;
  let isOneLevel = start.length <= 1;
  for (const step of steps) {
    const take = (from: Instance): NodeSet => {
      const candidates = lookUp(env, from, step) ?? select(env, from, step.axis, step.test);
      if (work) work.visited += candidates.length;
      return filter(env, candidates, step.predicates);
    };
    const taken = nodes.length === 1 ? take(nodes[0]!) : nodes.flatMap(take);
    // Children of nodes at one level come out in order and without repeats; other steps may not.
    isOneLevel = taken.length <= 1 || (isOneLevel && (step.axis === "child" || step.axis === "self"));
    nodes = isOneLevel ? taken : inDocumentOrder(taken);
  }
  return nodes;
}

function filter(env: Environment, candidates: NodeSet, predicates: readonly Expression[]): NodeSet {
  return predicates.reduce(
    (nodes: NodeSet, predicate) =>
      nodes.filter((instance, index) => {
        const result = evaluate(env, predicate, { instance, position: index + 1, size: nodes.length });
        return typeof result === "number" ? result === index + 1 : toBoolean(result);
      }),
    candidates,
  );
}

/** For `list[leaf = value]`, the few entries that can match, from an index; undefined where a scan is needed. */
function lookUp(env: Environment, from: Instance, step: Step): NodeSet | undefined {
  const list = step.predicates.length > 0 && step.axis === "child" ? childNamed(env, from.node, step.test) : undefined;
  if (!list?.isRepeated) return undefined;
  if (env.standIns?.(from, list)) return undefined;
  let fewest: NodeSet | undefined;
  for (const { key, value } of equalities(step)) {
    const leaf: SchemaNode | undefined = key.axis === "self" ? list : childNamed(env, list, key.test);
    if (!leaf?.type || (leaf !== list && leaf.kind !== "leaf")) continue;
    const wanted = evaluate(env, value);
    const isNumeric = builtInTypes(leaf.type).every(({ kind }) => /int\d|decimal/.test(kind));
    const isText = typeof wanted === "string" || (isNumeric && Number.isSafeInteger(wanted));
    if (typeof wanted !== "object" && !isText) continue;
    const texts =
      typeof wanted === "object" ? wanted.map(({ text }) => text) : [asLeafText(leaf, String(wanted), env.scope)];
    const found = texts.map((text) => from.entriesWhere(list, leaf, text));
    const entries = found.length === 1 ? found[0]! : inDocumentOrder(found.flat());
    if (!fewest || entries.length < fewest.length) fewest = entries;
  }
  return fewest;
}

interface Equality {
  readonly key: Step;
  readonly value: Expression;
}

/** The `key = value` conditions in a step's predicates, up to the first one that could depend on position. */
const equalities = perNode(({ predicates }: Step): Equality[] => {
  const isPositional = (predicate: Expression): boolean =>
    predicate.kind !== "binary" || !["=", "and"].includes(predicate.operator) || calls(predicate, ["position", "last"]);
  const end = predicates.findIndex(isPositional);
  return predicates.slice(0, end < 0 ? undefined : end).flatMap(conjuncts);
});

function conjuncts(expression: Expression): Equality[] {
  if (expression.kind !== "binary") return [];
  const { operator, left, right } = expression;
  if (operator === "and") return [...conjuncts(left), ...conjuncts(right)];
  return operator === "=" ? [...equality(left, right), ...equality(right, left)] : [];
}

function equality(side: Expression, value: Expression): Equality[] {
  const key = side.kind === "path" && side.from === "context" && side.steps.length === 1 ? side.steps[0] : undefined;
  const isKey = key?.predicates.length === 0 && (key.axis === "child" || key.axis === "self");
  return isKey && isFixed(value) ? [{ key, value }] : [];
}

function calls(expression: Expression, names: readonly FunctionName[]): boolean {
  return (
    (expression.kind === "call" && names.includes(expression.name)) ||
    subexpressions(expression).some((inner) => calls(inner, names))
  );
}

/** Whether an expression has the same value for every entry. */
function isFixed(expression: Expression): boolean {
  if (expression.kind === "path")
    return typeof expression.from === "string" ? expression.from === "root" : isFixed(expression.from);
  if (expression.kind === "call" && expression.args.length === 0) return expression.name === "current";
  return subexpressions(expression).every(isFixed);
}
