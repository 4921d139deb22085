// What is particular to a leaf or leaf-list: its type and its defaults.
import type { LeafListSpec, LeafSpec, Scalar, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { all, argumentOf, isYang11, required, type Statement, words } from "../parse/statement.js";
import type { Context } from "./context.js";
import { readDefault } from "./defaults.js";
import { type Draft, describe } from "./draft.js";
import type { Leafrefs } from "./leafrefs.js";
import { isKey, repetitionOf } from "./lists.js";
import { unlessEmpty } from "./properties.js";
import type { Warnings } from "./warnings.js";

type Details<Spec> = Omit<Spec, "name">;

export function mandatoryOf(draft: Draft): true | undefined {
  return argumentOf(draft.properties, "mandatory") === "true" || undefined;
}

/** Its own `default`, if it may have one. */
export function singleDefault(draft: Draft, warnings: Warnings): Statement | undefined {
  const [stated, second] = all(draft.properties, "default");
  if (second) fail(second, `${describe(draft)} can have only one default`);
  if (!stated || !mandatoryOf(draft)) return stated;
  const mandatory = required(draft.properties, "mandatory");
  const isAmended = mandatory.parent !== draft.statement;
  warnings.tolerate(
    "idleDefault",
    isAmended ? mandatory : stated,
    `${describe(draft)} is mandatory, so it cannot have a default`,
  );
  return undefined;
}

export class Leaves {
  constructor(
    private readonly leafrefs: Leafrefs,
    private readonly context: Context,
  ) {}

  leaf(draft: Draft): Details<LeafSpec> {
    const type = this.leafrefs.typeOf(draft);
    const stated = singleDefault(draft, this.context.warnings);
    const own = stated && this.ownDefault(stated, type, draft);
    const isRequired = isKey(draft) || mandatoryOf(draft);
    if (!isRequired) return { kind: "leaf", type, default: stated ? own : this.inheritedDefault(draft, type) };
    const lack = whyNoValue(type);
    if (lack)
      this.context.warnings.warn(
        "no-value",
        draft.statement,
        `${describe(draft)} is mandatory, but its type has no possible value: ${lack}`,
      );
    return isKey(draft) ? { kind: "leaf", type } : { kind: "leaf", type, mandatory: true };
  }

  leafList(draft: Draft): Details<LeafListSpec> {
    const type = this.leafrefs.typeOf(draft);
    const repetition = repetitionOf(draft);
    const statements = all(draft.properties, "default");
    const defaults: Scalar[] = [];
    for (const stated of statements) {
      const value = this.ownDefault(stated, type, draft);
      if (value === undefined) continue;
      const drop = (breach: string): void => this.context.warnings.tolerate("idleDefault", stated, breach);
      if (repetition.minElements) drop(`${describe(draft)} has min-elements, so it cannot have a default`);
      else if (draft.config && defaults.includes(value)) drop(`default ${quote(stated.argument)} is given twice`);
      else if (defaults.length === repetition.maxElements) drop("there are more defaults than max-elements");
      else defaults.push(value);
    }
    const inherits = statements.length === 0 && !repetition.minElements && isYang11(draft.statement);
    const inherited = inherits ? this.inheritedDefault(draft, type) : undefined;
    return {
      kind: "leaf-list",
      type,
      ...repetition,
      defaults: inherited === undefined ? unlessEmpty(defaults) : [inherited],
    };
  }

  private ownDefault(stated: Statement, type: TypeSpec, draft: Draft): Scalar | undefined {
    const value = readDefault(stated, type, this.context);
    if (typeof value !== "string") return value;
    const { namedValues } = this.leafrefs.declaredType(draft);
    const names = type.kind === "bits" ? words(value) : [value];
    if (names.some((name) => namedValues?.get(name)?.isConditional)) {
      this.context.warnings.tolerate(
        "conditionalDefault",
        stated,
        `default ${quote(stated.argument)} depends on a feature`,
      );
    }
    return value;
  }

  private inheritedDefault(draft: Draft, type: TypeSpec): Scalar | undefined {
    const { default: inherited, shape } = this.leafrefs.declaredType(draft);
    if (!inherited) return undefined;
    const user = required(draft.properties, "type");
    // Unless the leaf has narrowed the type, a default that does not fit is the typedef's slip.
    return readDefault(inherited, type, this.context, user.children.length === 0 && shape === type ? inherited : user);
  }
}

function whyNoValue(type: TypeSpec): string | undefined {
  switch (type.kind) {
    case "identityref":
      return type.identities.length > 0
        ? undefined
        : `no loaded identity derives from ${type.bases.join(" and ")}; add the module that defines one`;
    case "enumeration":
      return type.enums.length > 0 ? undefined : "features have turned off all its enums";
    case "leafref":
      return whyNoValue(type.target);
    case "union":
      return type.members.every(whyNoValue) ? whyNoValue(type.members[0]!) : undefined;
    default:
      return undefined;
  }
}
