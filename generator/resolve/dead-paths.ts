// A path in a `must` or `when` that names no node is legal and selects nothing, so a typo turns the rule off or on.
import { perNode } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import type { Expression } from "../../runtime/yang/xpath.js";
import { all, type Statement } from "../parse/statement.js";
import { originOf, outerPaths } from "./conditions.js";
import type { Context } from "./context.js";
import { type Draft, descendants } from "./draft.js";
import type { Leafrefs, Origin } from "./leafrefs.js";

interface DeadPath {
  readonly rule: Statement;
  readonly miss: string;
}

/** A grouping's rule may be meant for only some of its uses, so a path is dead only if it is in all of them. */
export function warnOfDeadPaths(root: Draft, leafrefs: Leafrefs, context: Context): void {
  const verdicts = new Map<Expression, DeadPath | "alive">();
  for (const draft of descendants(root)) {
    for (const rule of [...all(draft.properties, "must"), ...all(draft.properties, "when")]) {
      const origin =
        rule.keyword === "when" ? originOf(rule, draft) : { statement: rule, current: draft, owner: draft };
      for (const path of outerPaths(context.xpaths.of(rule).expression).filter(isPlain)) {
        if (verdicts.get(path) === "alive") continue;
        const miss = missOf(path, origin, leafrefs, context)?.concat(importedOnly(path, rule, root, context));
        verdicts.set(path, miss === undefined ? "alive" : { rule, miss });
      }
    }
  }
  const dead = [...verdicts.values()].filter((verdict) => verdict !== "alive");
  for (const { rule, miss } of dead.filter(({ rule }, index) => rule !== dead[index - 1]?.rule)) {
    context.warnings.warnOfRule(rule, `a path in this ${rule.keyword} selects nothing: ${miss}`);
  }
}

function isPlain(path: Expression): boolean {
  if (path.kind !== "path") return path.kind === "call" && path.name === "current";
  const steps = path.steps.every(({ axis, test }) =>
    axis === "child" ? test.kind === "name" && test.name !== "*" : axis === "self" || axis === "parent",
  );
  return steps && (typeof path.from === "string" || isPlain(path.from));
}

/** The engine also looks for a bare name in the context node's module and in the writer's. */
function missOf(path: Expression, origin: Origin, leafrefs: Leafrefs, { library }: Context): string | undefined {
  const modules = new Set([origin.owner.module, origin.current.module, library.moduleOf(origin.statement).name]);
  const searches = [...modules].map((module) => leafrefs.follow(path, { ...origin, bareModule: module }));
  const misses = searches.flatMap((search) => (search.found || search.wasRemoved ? [] : search.miss));
  return misses.length === searches.length ? misses[0] : undefined;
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

const modulesIn = perNode((root: Draft) => new Set(Array.from(descendants(root), ({ module }) => module)));
