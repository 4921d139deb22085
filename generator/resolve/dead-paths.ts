// A path in a `must` or `when` that names no node is legal and selects nothing, so a typo turns the rule off or on.
import { perNode } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { type Expression, subexpressions } from "../../runtime/yang/xpath.js";
import { catching, ModelError } from "../model-error.js";
import { all, first, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { type Draft, dataParent, descendants, isBranch } from "./draft.js";
import { Memo } from "./memo.js";
import type { Origin, Paths } from "./paths.js";

const ALIVE = "alive";
/** A path's first miss, until one use of its rule shows it to be alive. */
type PathState = (() => string) | typeof ALIVE;

export function originOf(rule: Statement, owner: Draft): Origin {
  const isOnParent = rule.keyword === "when" && (rule.parent !== owner.statement || isBranch(owner));
  return { statement: rule, current: isOnParent ? (dataParent(owner) ?? owner) : owner, owner };
}

/** Warns of the rules that cannot work as written, and gives the reason for each. */
export function findBrokenRules(root: Draft, paths: Paths, context: Context): Map<Statement, string> {
  const ruled = descendants(root).filter(({ properties }) => properties.some(isRule));
  const broken = new Map<Statement, string>();
  for (const [rule, states] of statesOfPaths(ruled, root, paths, context)) {
    const miss = states.find((state) => state !== ALIVE);
    const reason = miss && catching(miss);
    if (typeof reason !== "string") continue;
    broken.set(rule, `a path in it selects nothing: ${reason}`);
    context.warnings.warn("broken-rule", rule, `a path in this ${rule.keyword} selects nothing: ${reason}`);
  }
  for (const [when, circle] of circularWhens(ruled, paths, context)) {
    broken.set(when, circle);
    context.warnings.tolerate("circularWhen", when, circle);
  }
  return broken;
}

export function isRule({ keyword }: Statement): boolean {
  return keyword === "must" || keyword === "when";
}

/** A grouping's rule may be meant for only some of its uses, so a path is dead only if it is in all of them. */
function statesOfPaths(
  ruled: readonly Draft[],
  root: Draft,
  paths: Paths,
  context: Context,
): Map<Statement, PathState[]> {
  const byRule = new Map<Statement, PathState[]>();
  for (const draft of ruled) {
    for (const rule of draft.properties.filter(isRule)) {
      const states = byRule.get(rule) ?? [];
      byRule.set(rule, states);
      for (const [index, path] of plainPaths(context.xpaths.ofRule(rule).expression).entries()) {
        if (states[index] === ALIVE) continue;
        const miss = catching(() => missOf(path, originOf(rule, draft), paths, context));
        states[index] =
          !miss || miss instanceof ModelError ? ALIVE : () => miss() + importedOnly(path, rule, root, context);
      }
    }
  }
  return byRule;
}

/** RFC 7950 section 7.21.5. The nodes under one `uses` or `augment` share a `when`, which is no circle. */
function circularWhens(ruled: readonly Draft[], paths: Paths, { xpaths }: Context): Map<Statement, string> {
  const circles = new Map<Statement, string>();
  const visited: Memo<Draft, void> = new Memo(
    "when",
    (draft) => draft.name,
    (draft) => {
      for (const when of all(draft.properties, "when")) {
        for (const path of plainPaths(xpaths.ofRule(when).expression)) {
          const search = catching(() => paths.follow(path, originOf(when, draft)));
          const read = search instanceof ModelError ? undefined : search.found;
          if (!read || !first(read.properties, "when") || read.properties.includes(when)) continue;
          const circle = catching(() => visited.get(read, when));
          if (circle instanceof ModelError) circles.set(when, circle.messages[0]!.message);
        }
      }
    },
  );
  for (const draft of ruled) if (first(draft.properties, "when")) visited.get(draft, draft.statement);
  return circles;
}

const plainPaths = perNode((expression: Expression) => outerPaths(expression).filter(isPlain));

/** Those in predicates start from other nodes. */
function outerPaths(expression: Expression): Expression[] {
  if (expression.kind === "filter") return outerPaths(expression.source);
  return expression.kind === "path" ? [expression] : subexpressions(expression).flatMap(outerPaths);
}

function isPlain(path: Expression): boolean {
  if (path.kind !== "path") return path.kind === "call" && path.name === "current";
  const steps = path.steps.every(({ axis, test }) =>
    axis === "child" ? test.kind === "name" && test.name !== "*" : axis === "self" || axis === "parent",
  );
  return steps && (typeof path.from === "string" || isPlain(path.from));
}

/** The engine also looks for a bare name in the context node's module and in the writer's. */
function missOf(path: Expression, origin: Origin, paths: Paths, { library }: Context): (() => string) | undefined {
  const search = paths.follow(path, origin);
  if (search.found) return undefined;
  const others = [origin.current.module, library.moduleOf(origin.statement).name];
  return others.some((bareModule) => paths.follow(path, { ...origin, bareModule }).found) ? undefined : search.miss;
}

/** Advice for a path into a module whose nodes are not in the model. */
function importedOnly(path: Expression, rule: Statement, root: Draft, { library }: Context): string {
  const prefixes =
    path.kind === "path" ? path.steps.flatMap(({ test }) => ("prefix" in test && test.prefix) || []) : [];
  const absent = prefixes
    .map((prefix) => library.resolvePrefix(rule, prefix).name)
    .find((name) => !modulesIn(root).has(name));
  return absent === undefined ? "" : `; ${quote(absent)} is only imported, so add it to the sources`;
}

const modulesIn = perNode((root: Draft) => new Set(descendants(root).map(({ module }) => module)));
