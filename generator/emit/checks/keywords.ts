// Two of ajv's keywords, rewritten for validators that give a verdict and no report. ajv's own `properties` looks up
// every member that an object might have, and its `$ref` builds a context for each call: together they are most of the
// time that a table of routes takes.
import { _, type Code, type CodeKeywordDefinition, type KeywordCxt, type Name } from "ajv";
import type { ChoiceRule } from "../json-schema/check-schemas.js";

/** A case, as the variable of its choice and the number which that holds once a member of the case is seen. */
interface CaseMark {
  readonly variable: Name;
  readonly number: number;
}

/** A call of the validator that `resolve` gives for the reference. */
export function refKeyword(resolve: (ref: string) => unknown): CodeKeywordDefinition {
  return {
    keyword: "$ref",
    schemaType: "string",
    code(context) {
      const validate = context.gen.scopeValue("validate", { ref: resolve(context.schema as string) });
      context.pass(_`${validate}(${context.data})`);
    },
  };
}

/** One pass over the members that are present. It allows no others, and applies the siblings `required` and `choices`. */
export const propertiesKeyword: CodeKeywordDefinition = {
  keyword: "properties",
  type: "object",
  schemaType: "object",
  code(context) {
    const { gen, data } = context;
    // The readers' stand-ins, a Date and a Map would all pass for objects.
    refuseIf(context, _`${data}.constructor !== Object`);
    const marks = new Map<string, readonly CaseMark[]>();
    const demands = declareChoices(context, context.parentSchema.choices as readonly ChoiceRule[], [], marks);
    const required = context.parentSchema.required as readonly string[];
    const missing = gen.let("missing", required.length);
    const members = Object.keys(context.schema as object);
    gen.forIn(members.length > 0 ? "key" : "_unused", data, (key) => {
      for (const member of members) {
        gen.if(_`${key} === ${member}`, () => {
          if (required.includes(member)) gen.code(_`${missing}--`);
          acceptMember(context, key, member, marks.get(member) ?? []);
        });
      }
      gen.return(false);
    });
    if (required.length > 0) refuseIf(context, _`${missing} > 0`);
    for (const unmet of demands) refuseIf(context, unmet);
  },
};

/** The value is read by the loop's `key`, which V8 does without a look-up. */
function acceptMember(context: KeywordCxt, key: Name, member: string, cases: readonly CaseMark[]): void {
  const { gen } = context;
  for (const { variable, number } of cases) {
    refuseIf(context, _`${variable} !== 0 && ${variable} !== ${number}`);
    gen.assign(variable, number);
  }
  gen.block(() => context.subschema({ keyword: "properties", schemaProp: member, dataProp: key }, gen.name("valid")));
  gen.code(_`continue`);
}

/** Declares a variable for each choice and fills `marks`. Gives the conditions under which a demand is unmet. */
function declareChoices(
  context: KeywordCxt,
  choices: readonly ChoiceRule[],
  outer: readonly CaseMark[],
  marks: Map<string, readonly CaseMark[]>,
): Code[] {
  return choices.flatMap((choice) => {
    const variable = context.gen.let("choice", 0);
    const ofCases = choice.cases.flatMap((rule, index) => {
      const inner = [...outer, { variable, number: index + 1 }];
      for (const member of rule.members) marks.set(member, inner);
      const missing = rule.required.map((member) => within(inner, _`${context.data}[${member}] === undefined`));
      return [...missing, ...declareChoices(context, rule.choices, inner, marks)];
    });
    return choice.required ? [within(outer, _`!${variable}`), ...ofCases] : ofCases;
  });
}

function within(cases: readonly CaseMark[], condition: Code): Code {
  const innermost = cases.at(-1);
  return innermost ? _`${innermost.variable} === ${innermost.number} && ${condition}` : condition;
}

function refuseIf({ gen }: KeywordCxt, condition: Code): void {
  gen.if(condition, () => gen.return(false));
}
