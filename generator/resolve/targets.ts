// Schema node identifiers, as `augment`, `deviation`, `refine` and `unique` use them (RFC 7950 section 6.5).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { IDENTIFIER, isExtension, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import { type Draft, dataChildren, describe, findAmong, isBranch } from "./draft.js";
import { failSilently } from "./failures.js";
import type { Library } from "./library.js";
import type { Warnings } from "./warnings.js";

interface TargetStep {
  readonly name: string;
  /** Left out for the statement's own module in a descendant path: a grouping takes the namespace of its user. */
  readonly module?: string;
  /** Whether it was written without a prefix. */
  readonly isBare: boolean;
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
    const isBare = prefix === undefined;
    return form === "descendant" && module === library.moduleOf(statement)
      ? { name, isBare }
      : { name, isBare, module: module.name };
  });
}

/** Where the search for a target starts. */
export interface Aim {
  readonly statement: Statement;
  readonly parent: Draft;
  readonly steps: readonly TargetStep[];
  /** The module of steps that have none. */
  readonly ownModule?: string;
  /** The nodes among which the first step is sought, if not all of the parent's. */
  readonly start?: readonly Draft[];
}

export function searchTarget(aim: Aim, isLoose: boolean = false): Search {
  const { statement, parent, ownModule, start = parent.children } = aim;
  let found = parent;
  for (const step of aim.steps) {
    const candidates = found === parent ? start : found.children;
    const module = step.module ?? ownModule;
    let next = findAmong(candidates, module, step.name, isExtension(statement));
    if (isLoose) next ??= looseMatch(found, candidates, step, module);
    if (!next) return missIn(found, step.name, () => candidates);
    found = next;
  }
  return { found };
}

/** The same, but where that finds nothing, the path is read as its writer must have meant it. */
export function searchTolerantly(aim: Aim, warnings: Warnings): Search {
  const exact = searchTarget(aim);
  const loose = exact.found ? exact : searchTarget(aim, true);
  if (exact.found || !loose.found) return exact;
  warnings.tolerate("looseTarget", aim.statement, `this ${aim.statement.keyword} has no target: ${exact.miss()}`);
  return loose;
}

/** The only node that a step can mean if the path leaves out a choice, a case or a prefix. */
function looseMatch(
  parent: Draft,
  candidates: readonly Draft[],
  step: TargetStep,
  module: string | undefined,
): Draft | undefined {
  // The step before has then matched a case in short form, and meant the node that it stands for.
  const shortForm =
    parent.kind === "case" ? parent.children.find(({ statement }) => statement === parent.statement) : undefined;
  const reachable = [...candidates, ...(shortForm?.children ?? [])].flatMap((draft) =>
    isBranch(draft) ? [draft, ...dataChildren(draft)] : [draft],
  );
  const namesakes = reachable.filter((draft) => draft.name === step.name && (step.isBare || draft.module === module));
  return namesakes.length === 1 ? namesakes[0] : undefined;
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
