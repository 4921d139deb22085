// What the first pass does at each schema node, worked out once for each check.

import { pathTo } from "../path/data-path.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { ShapeCheck } from "../schema/tables.js";
import type { Context } from "./context.js";
import { hasConstraints, holdsMandatory, holdsState, mayLookChosen, needsWalk } from "./needs.js";
import type { NodeRule } from "./rules.js";
import type { Settled } from "./settled.js";

export interface Plan {
  /** The node's ajv validator, where it has one that can be used. */
  check: ShapeCheck | undefined;
  /** The children to look at after `check` has passed, by member name. */
  unsettled: ReadonlyMap<string, UnsettledChild> | undefined;
  readonly rechecksChoices: boolean;
  readonly fillsKeyTargets: boolean;
  readonly rules: readonly NodeRule[];
}

export interface UnsettledChild {
  readonly node: SchemaNode;
  /** Made when the child is first met. */
  isSettled: Settled | undefined;
}

export function planFor({ options: { rules = [], isPlaceholder }, operation }: Context, node: SchemaNode): Plan {
  return {
    check: "check" in node.spec && !isPlaceholder && !operation ? node.spec.check : undefined,
    unsettled: undefined,
    rechecksChoices: node.content.some(({ spec }) => mayLookChosen(spec)),
    fillsKeyTargets: node.keys.some(({ type }) => type?.kind === "leafref"),
    rules: node.keys.length === 0 ? [] : rules.filter((rule) => rule.appliesTo(node)),
  };
}

export function unsettledChildren({ refusesState, tolerance }: Context, node: SchemaNode): Map<string, UnsettledChild> {
  const children = node.children.filter(
    (child) =>
      needsWalk(child.spec) ||
      (refusesState && (!child.config || holdsState(child.spec))) ||
      tolerance.leaf(child) !== undefined,
  );
  return new Map(children.map((child) => [child.member, { node: child, isSettled: undefined }]));
}

/** The most entries that the rules on the lists around a long list allow it. */
export function mostEntries({ options: { rules = [] } }: Context, list: SchemaNode): number {
  const around = pathTo(list.parent!).map(({ node }) => node);
  return Math.min(
    ...rules.map((rule) => (around.some((node) => rule.appliesTo(node)) && rule.mostEntries) || Infinity),
  );
}

/** Whether a long list's entries can be let go once checked, because the second pass has no use for them. */
export function mayDrop({ options: { verdictOnly, type } }: Context, { spec, config }: SchemaNode): boolean {
  const demandsState = type === "data" && config && holdsState(spec) && holdsMandatory(spec);
  return verdictOnly === true && spec.kind === "list" && !hasConstraints(spec) && !demandsState;
}
