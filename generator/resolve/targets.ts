// Schema node identifiers, as `augment`, `deviation`, `refine` and `unique` use them (RFC 7950 section 6.5).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { IDENTIFIER, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import { type Draft, describe, findAmong, isBranch } from "./draft.js";
import { failSilently } from "./failures.js";
import type { Library } from "./library.js";

interface TargetStep {
  readonly name: string;
  /** Left out for the statement's own module in a descendant path: a grouping takes the namespace of its user. */
  readonly module?: string;
}

interface Miss {
  readonly found?: undefined;
  /** Says why. Most misses are never reported, and a suggestion is costly. */
  readonly miss: () => string;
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
  start: readonly Draft[] = parent.children,
  isStructure: boolean = false,
): Search {
  let found = parent;
  for (const { name, module = ownModule } of steps) {
    const candidates = found === parent ? start : found.children;
    const next = findAmong(candidates, module, name, isStructure);
    if (!next) return missIn(found, name, () => candidates);
    found = next;
  }
  return { found };
}

/** Why none of `candidates`, which are nodes of `parent`, would do. */
export function missIn(parent: Draft, name: string, candidates = (): readonly Draft[] => parent.children): Miss {
  const removed = parent.removed?.find((draft) => draft.name === name);
  if (removed) return { miss: () => `${quote(name)} is not there, as ${removed.removal}`, wasRemoved: true };
  return {
    miss() {
      if (isIncomplete(parent)) failSilently();
      const namesake = candidates().find((draft) => draft.name === name);
      if (namesake) return `${quote(name)} belongs to module ${quote(namesake.module)}, so it needs that prefix`;
      return `${describe(parent)} has no node ${quote(name)}${didYouMean(
        name,
        candidates().map((draft) => draft.name),
      )}`;
    },
  };
}

function isIncomplete(draft: Draft): boolean {
  return draft.isIncomplete || draft.children.some((child) => isBranch(child) && isIncomplete(child));
}

export function targetOf(statement: Statement, search: Search): Draft {
  return search.found ?? fail(statement, `this ${statement.keyword} has no target: ${search.miss()}`);
}
