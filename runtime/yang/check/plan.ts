// What the first pass does at each schema node, worked out once for each check.

import type { SchemaNode } from "../schema/schema-node.js";
import type { ShapeCheck } from "../schema/tables.js";
import type { Context } from "./context.js";
import { hasConstraints, holdsMandatory, holdsState, mayLookChosen, needsWalk } from "./needs.js";
import type { NodeRule } from "./rules.js";

export interface Plan {
  /** The node's ajv validator, where it has one that can be used. */
  check: ShapeCheck | undefined;
  /** The children to visit after `check` has passed. */
  readonly unsettled: readonly SchemaNode[];
  readonly rechecksChoices: boolean;
  readonly rules: readonly NodeRule[];
}

export function planFor({ options, tolerance, refusesState, isPartial }: Context, node: SchemaNode): Plan {
  const { rules = [], isPlaceholder } = options;
  const isUnsettled = (child: SchemaNode): boolean =>
    needsWalk(child.spec) ||
    (refusesState && (!child.config || holdsState(child.spec))) ||
    tolerance.leaf(child) !== undefined;
  return {
    check: "check" in node.spec && !isPlaceholder ? node.spec.check : undefined,
    unsettled: node.children.filter(isUnsettled),
    rechecksChoices: node.content.some(({ spec }) => mayLookChosen(spec)),
    rules: isPartial || node.keys.length === 0 ? [] : rules.filter((rule) => rule.appliesTo(node)),
  };
}

/** Whether a long list's entries can be let go once checked, because the second pass has no use for them. */
export function mayDrop({ options: { verdictOnly, type } }: Context, { spec, config }: SchemaNode): boolean {
  const demandsState = type === "data" && config && holdsState(spec) && holdsMandatory(spec);
  return verdictOnly === true && spec.kind === "list" && !hasConstraints(spec) && !demandsState;
}
