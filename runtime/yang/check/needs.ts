// Which subtrees need which checks, worked out once for each table, so that the others cost nothing.
import { demandsContent, demandsItself } from "../schema/mandatory.js";
import { perNode } from "../schema/per-node.js";
import type { CaseSpec, NodeSpec, TypeSpec } from "../schema/tables.js";
import { isSchemaExact } from "../types/schema-exact.js";

const tests: ((spec: NodeSpec) => boolean)[] = [];

/** A test of a table and all below it. Stored `facts` answer without loading its children. */
function anywhere(test: (spec: NodeSpec) => boolean): (spec: NodeSpec) => boolean {
  const bit = 1 << tests.length;
  const among = perNode((children: readonly NodeSpec[]): boolean => children.some(within));
  const within = (spec: NodeSpec): boolean => {
    if (!("children" in spec)) return test(spec);
    return spec.facts === undefined ? test(spec) || among(spec.children) : (spec.facts & bit) !== 0;
  };
  tests.push(within);
  return within;
}

/** The answers to this file's tests, a bit each. They hold for one release only. */
export function subtreeFacts(spec: NodeSpec): number {
  return tests.reduce((facts, test, index) => (test(spec) ? facts | (1 << index) : facts), 0);
}

/** Something that an ajv validator cannot settle and that needs no XPath. */
export const needsWalk = anywhere((spec) => {
  if (spec.kind === "leaf") return !isSchemaExact(spec.type) || spec.type.kind === "leafref";
  if (spec.kind === "choice") return mayLookChosen(spec);
  if (spec.kind === "list") return (spec.keys?.length ?? 0) > 0;
  return spec.kind === "leaf-list" || spec.kind === "anydata" || spec.kind === "anyxml";
});

/** Whether this is, or holds, a mandatory choice that an empty container could seem to ajv to satisfy. */
export function mayLookChosen(spec: NodeSpec): boolean {
  if (spec.kind !== "choice" && spec.kind !== "case") return false;
  const mayBeEmpty = (inCase: CaseSpec): boolean =>
    !demandsContent(inCase) && inCase.children.some(({ kind }) => kind === "container" || kind === "choice");
  const isAtRisk = spec.kind === "choice" && spec.mandatory && (spec.children as CaseSpec[]).some(mayBeEmpty);
  return isAtRisk || spec.children.some(mayLookChosen);
}

export const holdsState = anywhere((spec) => spec.config === false);

/** A rule that depends on other data: `must`, `when`, `unique` or a reference. */
export const hasConstraints = anywhere((spec) => {
  if (spec.when?.length || spec.must?.length) return true;
  if (spec.kind === "list") return (spec.unique?.length ?? 0) > 0;
  return "type" in spec && needsInstance(spec.type);
});

export const holdsMandatory = anywhere(demandsItself);

export function needsInstance(type: TypeSpec): boolean {
  if (type.kind === "union") return type.members.some(needsInstance);
  // A reference that cannot be followed is visited too, to be reported as not checked.
  if (type.kind === "leafref" && (type.path.broken ?? type.path.unchecked) !== undefined) return true;
  return (type.kind === "leafref" || type.kind === "instance-identifier") && type.requireInstance;
}
