// RFC 7950 section 7.20.3. A deviation that fails changes nothing.
import { quote } from "../../runtime/yang/text.js";
import { all, type Statement } from "../parse/statement.js";
import { deviate } from "./amend.js";
import type { Context } from "./context.js";
import type { Draft } from "./draft.js";
import { readTarget, searchTolerantly, targetOf } from "./targets.js";

/** Gives, for each module, those that deviate it. Nodes are only marked as removed, so later targets are still found. */
export function applyDeviations(
  deviations: readonly Statement[],
  root: Draft,
  context: Context,
): Map<string, Set<string>> {
  const { library, failures, warnings } = context;
  const deviators = new Map<string, Set<string>>();
  for (const deviation of deviations) {
    failures.attempt(deviation, () => {
      const steps = readTarget(deviation, "absolute", library);
      const target = targetOf(deviation, searchTolerantly({ statement: deviation, parent: root, steps }, warnings));
      const { properties } = target;
      try {
        apply(deviation, target, context);
      } catch (error) {
        target.properties = properties;
        throw error;
      }
      deviators.set(
        target.module,
        (deviators.get(target.module) ?? new Set<string>()).add(library.moduleOf(deviation).name),
      );
    });
  }
  return deviators;
}

function apply(deviation: Statement, target: Draft, { library, warnings }: Context): void {
  const deviates = all(deviation.children, "deviate");
  const removal = deviates.find(({ argument }) => argument === "not-supported");
  if (!removal) for (const statement of deviates) deviate(target, statement, warnings);
  else {
    if (deviates.length > 1 || removal.children.some(({ keyword }) => !keyword.includes(":"))) {
      warnings.tolerate("deviateVerb", removal, "deviate not-supported must stand alone");
    }
    target.removal ??= `a deviation in ${quote(library.moduleOf(deviation).name)} marks ${quote(target.name)} not-supported`;
  }
  target.deviation = deviation;
}
