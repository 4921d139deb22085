// The JSON Schema of a leaf's value, and of the arrays that hold entries.

import { splitName } from "../../../runtime/yang/data.js";
import { type PatternSpec, perNode, type TypeSpec } from "../../../runtime/yang/schema.js";
import { ILLEGAL_CHARACTER, INTEGER_BOUNDS, translatePattern } from "../../../runtime/yang/types.js";
import type { CompiledNode } from "../../schema.js";

export type JsonSchema = Readonly<Record<string, unknown>>;

const HARMLESS_ESCAPE = /\\(?:[dw]|p\{[LN][a-z]?\}|[^A-Za-z])/g;
const LONGEST_ENUM = 16;
const LONGEST_STRING = 2 ** 31;

/** Most patterns come from a few typedefs, which many types restrict further. */
const regExpSource = perNode(({ xsd }: PatternSpec) => translatePattern(xsd));

/** Refuses every value. ajv's code for `not: {}` would leave its parameter unused. */
export const NO_VALUE: JsonSchema = { type: "string", pattern: "(?!)" };

export function refTo(definition: string): JsonSchema {
  return { $ref: `#/definitions/${definition}` };
}

/** Exact for the types that `isSchemaExact` names. Of the others it knows the JSON kind and little more. */
export function typeSchema(type: TypeSpec, ofMember: (member: TypeSpec) => JsonSchema): JsonSchema {
  switch (type.kind) {
    case "boolean":
      return { type: "boolean" };
    case "empty":
      return { type: "array", items: { type: "null" }, minItems: 1, maxItems: 1 };
    case "enumeration":
      return namesSchema(type.enums.map(([name]) => name));
    case "string":
      return stringSchema(type);
    case "leafref":
      return typeSchema(type.target, ofMember);
    case "union":
      return anyOf(type.members.map(ofMember));
    case "int8":
    case "int16":
    case "int32":
    case "uint8":
    case "uint16":
    case "uint32": {
      const intervals = type.range?.intervals ?? [INTEGER_BOUNDS[type.kind]];
      return {
        type: "integer",
        ...anyOf(intervals.map(([min, max]) => ({ minimum: Number(min), maximum: Number(max) }))),
      };
    }
    default:
      return { type: "string" };
  }
}

/** ajv's code for an `enum` grows with the square of its length, and JSON Schema allows no empty one. */
function namesSchema(names: readonly string[]): JsonSchema {
  if (names.length === 0) return NO_VALUE;
  if (names.length <= LONGEST_ENUM) return { enum: names };
  const escaped = names.map((name) => name.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return { type: "string", pattern: `^(?:${escaped.join("|")})$` };
}

export function anyOf(schemas: readonly JsonSchema[]): JsonSchema {
  if (schemas.length === 1) return schemas[0]!;
  const distinct = [...new Map(schemas.map((schema) => [JSON.stringify(schema), schema])).values()];
  if (distinct.length === 0) return { not: {} };
  return distinct.length === 1 ? distinct[0]! : { anyOf: distinct };
}

/** `spell` gives the text of a pattern, from the source of its RegExp and whether a match makes a value invalid. */
export function stringSchema(
  { length, patterns = [] }: Extract<TypeSpec, { readonly kind: "string" }>,
  spell: (source: string, isInverted: boolean) => string = (source) => source,
): JsonSchema {
  const rules = patterns.map((pattern): JsonSchema => {
    const rule = { pattern: spell(regExpSource(pattern), pattern.invert === true) };
    return pattern.invert ? { not: rule } : rule;
  });
  if (!patterns.some(admitsLegalCharactersOnly))
    rules.push({ not: { pattern: spell(ILLEGAL_CHARACTER.source, true) } });
  return {
    type: "string",
    ...(length && anyOf(length.intervals.map(([min, max]) => lengthSchema(Number(min), Number(max))))),
    ...(rules.length === 1 ? rules[0] : { allOf: rules }),
  };
}

function lengthSchema(min: number, max: number): JsonSchema {
  return { ...(min > 0 && { minLength: min }), ...(max < LONGEST_STRING && { maxLength: max }) };
}

/** True of a pattern made of printable ASCII, letters and digits, with no wildcard or negation: it saves a scan. */
function admitsLegalCharactersOnly({ xsd, invert }: PatternSpec): boolean {
  return !invert && /^[ -~]*$/.test(xsd) && !/[\\.^]/.test(xsd.replace(HARMLESS_ESCAPE, ""));
}

/** The schema of a member, given that of its value or of one entry. */
export function repeatedIfList(node: CompiledNode, items: JsonSchema, leastItems: number): JsonSchema {
  if (node.kind !== "list" && node.kind !== "leaf-list") return items;
  const minItems = Math.max(node.minElements ?? 0, leastItems);
  return {
    type: "array",
    items,
    ...(minItems > 0 && { minItems }),
    ...(node.maxElements !== undefined && { maxItems: node.maxElements }),
  };
}

/** What to name a type's definition after. */
export function typeHint(type: TypeSpec, leafName: string): string {
  const typedef = type.typedefs?.[0];
  if (typedef) return splitName(typedef)[1];
  return Object.values(type).some((value) => typeof value === "object") ? leafName : type.kind;
}
