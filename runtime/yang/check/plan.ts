// What the first pass does at each schema node. It is worked out once for a model and the options that bear on it.

import type { JsonObject } from "../data/values.js";
import { pathTo } from "../path/data-path.js";
import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { ShapeCheck } from "../schema/tables.js";
import type { Context } from "./context.js";
import { hasConstraints, holdsMandatory, holdsState, mayLookChosen, needsWalk } from "./needs.js";
import type { NodeRule } from "./rules.js";
import { type Setting, type Settled, settledTest } from "./settled.js";

export interface Plan {
  readonly node: SchemaNode;
  /** The node's ajv validator, where it has one that can be used. */
  check: ShapeCheck | undefined;
  unsettled: ReadonlyMap<string, UnsettledChild> | undefined;
  readonly rechecksChoices: boolean;
  readonly fillsKeyTargets: boolean;
  readonly rules: readonly NodeRule[];
}

interface UnsettledChild {
  readonly node: SchemaNode;
  /** Made when the child is first met. */
  isSettled: Settled | undefined;
}

const NO_RULES: readonly NodeRule[] = [];
const known = perNode<Model, (rules: readonly NodeRule[]) => Map<string, Plans>>(() => perNode(() => new Map()));

export function plansFor({ model, tolerance, refusesState, operation, options }: Context): Plans {
  const { rules = NO_RULES, isPlaceholder } = options;
  const usesValidators = !isPlaceholder && !operation;
  const byOptions = known(model)(rules);
  const key = `${tolerance.strict} ${refusesState} ${usesValidators}`;
  if (!byOptions.has(key)) byOptions.set(key, new Plans({ model, tolerance, refusesState }, rules, usesValidators));
  return byOptions.get(key)!;
}

export class Plans {
  readonly of = perNode(
    (node: SchemaNode): Plan => ({
      node,
      check: this.usesValidators && "check" in node.spec ? node.spec.check : undefined,
      unsettled: undefined,
      rechecksChoices: node.content.some(({ spec }) => mayLookChosen(spec)),
      fillsKeyTargets: node.keys.some(({ type }) => type?.kind === "leafref"),
      rules: node.keys.length === 0 ? [] : this.rules.filter((rule) => rule.appliesTo(node)),
    }),
  );

  constructor(
    private readonly setting: Setting,
    private readonly rules: readonly NodeRule[],
    readonly usesValidators: boolean,
  ) {}

  /** The children to look at after the node's validator has passed, by member name. */
  unsettled(plan: Plan): ReadonlyMap<string, UnsettledChild> {
    if (plan.unsettled) return plan.unsettled;
    const { refusesState, tolerance } = this.setting;
    const children = plan.node.children.filter(
      (child) =>
        needsWalk(child.spec) ||
        (refusesState && (!child.config || holdsState(child.spec))) ||
        tolerance.leaf(child) !== undefined,
    );
    return (plan.unsettled = new Map(children.map((node) => [node.member, { node, isSettled: undefined }])));
  }

  isSettled(child: UnsettledChild, value: unknown): boolean {
    return (child.isSettled ??= this.settledTestOf(this.of(child.node)))(value);
  }

  private settledTestOf(plan: Plan): Settled {
    const isPlain = !plan.rechecksChoices && !plan.fillsKeyTargets && plan.rules.length === 0;
    return settledTest(this.setting, plan.node, isPlain, () => {
      const children = this.unsettled(plan);
      return (value) => {
        for (const member in value as JsonObject) {
          const child = children.get(member);
          const inner = (value as JsonObject)[member];
          if (child && inner !== undefined && !this.isSettled(child, inner)) return false;
        }
        return true;
      };
    });
  }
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
  const { checkOnly, type } = context.options;
  const { spec, config } = list;
  if (!checkOnly || spec.kind !== "list" || hasConstraints(spec)) return false;
  const demandsState = type === "data" && config && holdsState(spec) && holdsMandatory(spec);
  return !demandsState && rulesAround(context, list).length === 0;
}
