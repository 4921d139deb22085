import { RawNumber, scalarText, splitName } from "../data/values.js";
import type { Scalar, TypeSpec } from "../schema/tables.js";
import { alternatives } from "../text/printable.js";
import { type LeafType, MISMATCH, Mismatch, type SpecOf, type TypeRules, type ValueScope } from "./contract.js";
import { instanceIdentifierRules } from "./instance-identifier.js";
import { bitsRules, booleanRules, emptyRules, enumerationRules, identityrefRules } from "./names.js";
import { smallIntegerRules, wideNumberRules } from "./numbers.js";
import { binaryRules, stringRules } from "./strings.js";
import { canonicalSpelling, wellKnownWords } from "./well-known.js";

export { type LeafType, Mismatch, type ValueScope };

/** For values that are canonical already, where every name carries its module. */
export const CANONICAL_SCOPE: ValueScope = { module: undefined, moduleOf: (prefix) => prefix };

const compiled = new WeakMap<TypeSpec, LeafType>();

/** A type's rules, compiled on first use. */
export function leafType(spec: TypeSpec): LeafType {
  let type = compiled.get(spec);
  if (!type) compiled.set(spec, (type = spec.kind === "leafref" ? leafType(spec.target) : complete(spec)));
  return type;
}

/** The types a value can have: a union's members, however deep, or the type itself. Leafrefs stay as they are. */
export function memberTypes(spec: TypeSpec): readonly TypeSpec[] {
  return spec.kind === "union" ? spec.members.flatMap(memberTypes) : [spec];
}

/** The same, with leafrefs followed to built-in types. */
export function builtInTypes(spec: TypeSpec): readonly TypeSpec[] {
  return memberTypes(spec).flatMap((member) => (member.kind === "leafref" ? builtInTypes(member.target) : member));
}

export function accepts(spec: TypeSpec, value: Scalar): boolean {
  return !(leafType(spec).fromJson(value, CANONICAL_SCOPE) instanceof Mismatch);
}

/** The built-in type that a valid value has. */
export function typeOfValue(spec: TypeSpec, value: Scalar): TypeSpec {
  if (spec.kind === "leafref") return typeOfValue(spec.target, value);
  const member = spec.kind === "union" ? spec.members.find((candidate) => accepts(candidate, value)) : undefined;
  return member ? typeOfValue(member, value) : spec;
}

/** Gives two valid values the same text exactly when they are the same value. */
export function canonicalText(spec: TypeSpec): (value: Scalar) => string {
  if (!builtInTypes(spec).some(canonicalSpelling)) return scalarText;
  return (value) => canonicalSpelling(typeOfValue(spec, value))?.(scalarText(value)) ?? scalarText(value);
}

function complete(spec: Exclude<TypeSpec, { kind: "leafref" }>): LeafType {
  const rules = rulesOf(spec);
  const { fromText } = rules;
  let expected: string | undefined;
  return {
    spec,
    get expected(): string {
      return (expected ??= describe(spec, rules));
    },
    fromText,
    fromJson:
      rules.fromJson ?? ((value, scope) => (typeof value === "string" ? fromText(value, scope) : notText(value))),
  };
}

function notText(value: unknown): Mismatch {
  const isBare = typeof value === "number" || typeof value === "boolean" || value instanceof RawNumber;
  return isBare ? new Mismatch("in JSON this type is written in quotes") : MISMATCH;
}

function rulesOf(spec: Exclude<TypeSpec, { kind: "leafref" }>): TypeRules {
  switch (spec.kind) {
    case "int64":
    case "uint64":
    case "decimal64":
      return wideNumberRules(spec as SpecOf<"int64" | "uint64" | "decimal64">);
    case "string":
      return stringRules(spec);
    case "binary":
      return binaryRules(spec);
    case "boolean":
      return booleanRules;
    case "empty":
      return emptyRules;
    case "enumeration":
      return enumerationRules(spec);
    case "bits":
      return bitsRules(spec);
    case "identityref":
      return identityrefRules(spec);
    case "instance-identifier":
      return instanceIdentifierRules;
    case "union":
      return unionRules(spec);
    default:
      return smallIntegerRules(spec);
  }
}

function unionRules(spec: SpecOf<"union">): TypeRules {
  const firstMatch = (read: (member: LeafType) => Scalar | Mismatch): Scalar | Mismatch => {
    let telling = MISMATCH;
    for (const member of spec.members) {
      const result = read(leafType(member));
      if (!(result instanceof Mismatch)) return result;
      if (result.details.suggestion !== undefined || result.reason?.startsWith("white space")) telling = result;
    }
    return telling;
  };
  return {
    describe: () => {
      const members = [...new Set(memberTypes(spec).map((member) => leafType(member).expected))];
      return members.some((words) => words.includes(",")) ? members.join("; or ") : alternatives(members);
    },
    fromText: (text, scope) => firstMatch((member) => member.fromText(text, scope)),
    fromJson: (value, scope) => firstMatch((member) => member.fromJson(value, scope)),
  };
}

/** A pattern says little to a person, so a string type is described by its module's words or its name. */
function describe(spec: TypeSpec, rules: TypeRules): string {
  if (spec.kind !== "string" || !spec.patterns?.length) return rules.describe();
  const typedef = spec.typedefs?.[0];
  const ownWords = spec.patterns.findLast(({ errorMessage }) => errorMessage)?.errorMessage;
  const words = ownWords ?? wellKnownWords(spec.typedefs) ?? rules.describe();
  if (typedef === undefined) return words;
  return wellKnownWords([typedef]) ?? `a valid ${splitName(typedef)[1]} (${words})`;
}
