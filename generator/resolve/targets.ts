// Schema node identifiers, as `augment`, `deviation`, `refine` and `unique` use them (RFC 7950 section 6.5).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { IDENTIFIER, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import { type Draft, describe } from "./draft.js";
import type { Library } from "./library.js";

export interface TargetStep {
  readonly name: string;
  /** Left out for the statement's own module in a descendant path: a grouping takes the namespace of its user. */
  readonly module?: string;
}

export interface Miss {
  readonly found?: undefined;
  readonly miss: string;
  readonly wasRemoved?: boolean;
}

export type Search = { readonly found: Draft } | Miss;

const STEP = new RegExp(`^(?:${IDENTIFIER}:)?${IDENTIFIER}$`);

export function readTarget(
  statement: Statement,
  form: "absolute" | "descendant",
  library: Library,
  text = statement.argument,
): TargetStep[] {
  const parts = text.split("/").map((part) => part.trim());
  const steps = form === "absolute" ? parts.slice(1) : parts;
  if ((form === "absolute" && parts[0] !== "") || steps.length === 0 || !steps.every((step) => STEP.test(step))) {
    const example = form === "absolute" ? 'an absolute path such as "/p:a/p:b"' : 'a relative path such as "a/b"';
    fail(statement, `this ${statement.keyword} needs ${example}, not ${quote(text)}`);
  }
  return steps.map(splitName).map(([prefix, name]) => {
    const module = library.resolvePrefix(statement, prefix);
    return form === "descendant" && module === library.moduleOf(statement) ? { name } : { name, module: module.name };
  });
}

/** `ownModule` is that of steps that have none. The first step is sought among `start`. */
export function searchTarget(
  parent: Draft,
  steps: readonly TargetStep[],
  ownModule?: string,
  start = parent.children,
): Search {
  let found = parent;
  for (const { name, module = ownModule } of steps) {
    const candidates = found === parent ? start : found.children;
    const next = candidates.find((draft) => draft.name === name && draft.module === module);
    if (!next) return missIn(found, candidates, name);
    found = next;
  }
  return { found };
}

/** Why none of `candidates`, which are nodes of `parent`, would do. */
export function missIn(parent: Draft, candidates: readonly Draft[], name: string): Miss {
  if (parent.removed?.includes(name))
    return { miss: `a feature or a deviation has removed ${quote(name)}`, wasRemoved: true };
  const namesake = candidates.find((draft) => draft.name === name);
  if (namesake) return { miss: `${quote(name)} belongs to module ${quote(namesake.module)}, so it needs that prefix` };
  const names = candidates.map((draft) => draft.name);
  return { miss: `${describe(parent)} has no node ${quote(name)}${didYouMean(name, names)}` };
}

export function targetOf(statement: Statement, search: Search): Draft {
  return search.found ?? fail(statement, `this ${statement.keyword} has no target: ${search.miss}`);
}
