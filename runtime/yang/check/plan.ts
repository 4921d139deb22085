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

/** The rules that will read a list, as part of an entry around it. */
function rulesAround({ options: { rules = [] } }: Context, list: SchemaNode): NodeRule[] {
  const around = pathTo(list.parent!);
  return rules.filter((rule) => around.some(({ node }) => rule.appliesTo(node)));
}

export function mostEntries(context: Context, list: SchemaNode): number {
  return Math.min(...rulesAround(context, list).map((rule) => rule.mostEntries ?? Infinity));
}

/** Whether a long list's entries can be let go once checked, because no later check has a use for them. */
export function mayDrop(context: Context, list: SchemaNode): boolean {
  const { verdictOnly, type } = context.options;
  const { spec, config } = list;
  if (!verdictOnly || spec.kind !== "list" || hasConstraints(spec)) return false;
  const demandsState = type === "data" && config && holdsState(spec) && holdsMandatory(spec);
  return !demandsState && rulesAround(context, list).length === 0;
}
