// ajv's applicator keywords, rewritten for validators that answer yes or no. ajv's own collect errors, its
// `properties` looks up every member that an object might have, and its `$ref` builds a context for each call:
// together they are most of the time that a table of routes takes.
import type { Code, CodeKeywordDefinition, KeywordCxt, Name } from "ajv";
import type { ChoiceRule } from "../json-schema/check-schemas.js";
import type { JsonSchema } from "../json-schema/values.js";
import { code } from "./ajv.js";

/** The two ways to apply a subschema. */
export interface Applicator {
  /** Writes statements that return false unless `data` is valid. */
  demand(context: KeywordCxt, schema: JsonSchema, data: Name): void;
  /** An expression that is true if `data` is valid. */
  test(schema: JsonSchema, data: Code): Code;
}

/** A case, as the variable of its choice and the number which that holds once a member of the case is seen. */
interface CaseMark {
  readonly variable: Name;
  readonly number: number;
}

export function applicatorKeywords(apply: Applicator): CodeKeywordDefinition[] {
  const keywords: Record<string, (context: KeywordCxt) => void> = {
    $ref: (context) => context.pass(apply.test(context.parentSchema, context.data)),
    not: (context) => context.fail(apply.test(context.schema as JsonSchema, context.data)),
    anyOf: (context) => {
      const tests = (context.schema as JsonSchema[]).map((schema) => apply.test(schema, context.data));
      context.pass(tests.reduce((either, other) => code`${either} || ${other}`));
    },
    allOf: (context) => {
      for (const schema of context.schema as JsonSchema[]) apply.demand(context, schema, context.data);
    },
    items: (context) => {
      context.gen.forOf("item", context.data, (item) => apply.demand(context, context.schema as JsonSchema, item));
    },
    properties: (context) => properties(context, apply),
  };
  return Object.entries(keywords).map(([keyword, write]) => ({ keyword, code: write }));
}

/** One pass over the members that are present. It allows no others, and applies the siblings `required` and `choices`. */
function properties(context: KeywordCxt, apply: Applicator): void {
  const { gen, data } = context;
  // The readers' stand-ins, a Date and a Map would all pass for objects.
  context.fail(code`${data}.constructor !== Object`);
  const marks = new Map<string, readonly CaseMark[]>();
  const demands = declareChoices(context, context.parentSchema.choices as readonly ChoiceRule[], [], marks);
  const required = new Set(context.parentSchema.required as readonly string[]);
  const missing = gen.name("missing");
  if (required.size > 0) gen.let(missing, required.size);
  const members = Object.entries(context.schema as Record<string, JsonSchema>);
  gen.forIn(members.length > 0 ? "key" : "_unused", data, (key) => {
    // The value is read by the loop's `key`, which V8 does without a look-up.
    const value = code`${data}[${key}]`;
    for (const [member, schema] of members) {
      const isMatch = code`${key} === ${member}`;
      const isValid = "$ref" in schema ? code`${isMatch} && ${apply.test(schema, value)}` : undefined;
      if (isValid && !required.has(member) && !marks.has(member)) {
        gen.code(code`if(${isValid}) continue`);
        continue;
      }
      gen.if(isValid ?? isMatch, () => {
        if (!isValid) apply.demand(context, schema, gen.const("list", value));
        if (required.has(member)) gen.code(code`${missing}--`);
        markCases(context, marks.get(member) ?? []);
        gen.code(code`continue`);
      });
    }
    gen.return(false);
  });
  if (required.size > 0) context.fail(code`${missing} > 0`);
  for (const unmet of demands) context.fail(unmet);
}

function markCases(context: KeywordCxt, cases: readonly CaseMark[]): void {
  for (const { variable, number } of cases) {
    context.fail(code`${variable} !== 0 && ${variable} !== ${number}`);
    context.gen.assign(variable, number);
  }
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
      const missing = rule.required.map((member) => within(inner, code`${context.data}[${member}] === undefined`));
      return [...missing, ...declareChoices(context, rule.choices, inner, marks)];
    });
    return choice.required ? [within(outer, code`!${variable}`), ...ofCases] : ofCases;
  });
}

function within(cases: readonly CaseMark[], condition: Code): Code {
  const innermost = cases.at(-1);
  return innermost ? code`${innermost.variable} === ${innermost.number} && ${condition}` : condition;
}
