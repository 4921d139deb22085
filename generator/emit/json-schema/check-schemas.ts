// The JSON Schemas behind the `check` of the tables. A value that passes is one that the engine need not walk; a value
// that fails is walked, so these schemas may refuse what is valid but must never accept what is not.
import { type PatternSpec, perNode, type TypeSpec } from "../../../runtime/yang/schema.js";
import { builtInTypes, mayRunAway } from "../../../runtime/yang/types.js";
import type { CompiledNode } from "../../schema.js";
import { Definitions } from "../definitions.js";
import {
  allMembers,
  type Choice,
  type Group,
  isObjectNode,
  isSoleMember,
  layoutOf,
  type ParentNode,
} from "../layout.js";
import { type JsonSchema, NO_VALUE, refTo, repeatedIfList, typeHint, typeSchema } from "./values.js";

// TypeScript gives up on a function of a few thousand branches, and ajv nests a block for each alternative.
const MOST_MEMBERS = 400;
const MOST_ALTERNATIVES = 100;

/** An item of the `choices` keyword. */
export interface ChoiceRule {
  readonly required: boolean;
  readonly cases: readonly CaseRule[];
}

export interface CaseRule {
  readonly members: readonly string[];
  readonly required: readonly string[];
  readonly choices: readonly ChoiceRule[];
}

export class CheckSchemas {
  /** Each definition refers only to earlier ones. */
  readonly definitions = new Definitions<JsonSchema>();
  readonly #typeNames = new Map<TypeSpec, string>();

  /**
   * The definition that validates the node's objects. There is none if they can hold what ajv cannot validate: anydata, a
   * member named like one that all objects inherit, or something too wide for one function.
   */
  readonly nameOf: (node: ParentNode) => string | undefined = perNode((node) => {
    const layout = layoutOf(node);
    const properties: Record<string, JsonSchema> = {};
    const members = allMembers(layout);
    if (members.length > MOST_MEMBERS) return undefined;
    for (const [index, member] of members.entries()) {
      const value = member.name in Object.prototype ? undefined : this.#valueSchema(member.node);
      if (!value) return undefined;
      // An empty array stands for no node at all, so it must not pass for a case.
      properties[member.name] = repeatedIfList(member.node, value, index < layout.members.length ? 0 : 1);
    }
    const required = requiredNames(layout);
    const choices = layout.choices.map(choiceRule);
    const schema = { type: "object", properties, additionalProperties: false, required, choices };
    return this.definitions.add(schema, node.name, "Shape");
  });

  #valueSchema(node: CompiledNode): JsonSchema | undefined {
    if ("type" in node)
      return alternativesIn(node.type) > MOST_ALTERNATIVES ? undefined : refTo(this.#typeName(node.type, node.name));
    const name = isObjectNode(node) ? this.nameOf(node) : undefined;
    return name === undefined ? undefined : refTo(name);
  }

  #typeName(type: TypeSpec, leafName: string): string {
    const name = this.#typeNames.get(type) ?? this.#define(type, leafName);
    this.#typeNames.set(type, name);
    return name;
  }

  #define(type: TypeSpec, leafName: string): string {
    const schema = isLeftToEngine(type)
      ? NO_VALUE
      : typeSchema(type, (member) => refTo(this.#typeName(member, leafName)));
    return this.definitions.add(schema, typeHint(type, leafName), "Value");
  }
}

/** ajv has only RegExp to match with. */
function isLeftToEngine(type: TypeSpec): boolean {
  if (type.kind === "leafref") return isLeftToEngine(type.target);
  return type.kind === "string" && (type.patterns ?? []).some(isRisky);
}

const isRisky = perNode(({ xsd }: PatternSpec) => mayRunAway(xsd));

/** The members, intervals and patterns of a type. */
const alternativesIn = perNode((type: TypeSpec): number => {
  const parts = (member: TypeSpec): number =>
    member.kind === "string"
      ? (member.length?.intervals.length ?? 1) + (member.patterns?.length ?? 0)
      : ("range" in member && member.range?.intervals.length) || 1;
  return builtInTypes(type).reduce((sum, member) => sum + parts(member), 0);
});

export function requiredNames(group: Group): string[] {
  return group.members.filter((member) => member.required).map((member) => member.name);
}

function choiceRule(choice: Choice): ChoiceRule {
  const cases = choice.cases.map((group) => ({
    members: group.members.map((member) => member.name),
    required: isSoleMember(group) ? [] : requiredNames(group),
    choices: group.choices.map(choiceRule),
  }));
  return { required: choice.required, cases };
}
