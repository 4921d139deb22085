// A scalar without quotes has no type of its own: YAML 1.1 and 1.2 guess differently, and the model knows.
import { Schema } from "yaml";
import type { SchemaNode, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { accepts, builtInTypes, CANONICAL_SCOPE, leafType, Mismatch } from "../../runtime/yang/types.js";

type Guess = null | boolean | bigint | number | string;

const VERSIONS = [
  { name: "YAML 1.2", schema: new Schema({ schema: "core" }) },
  { name: "YAML 1.1, which Ansible reads,", schema: new Schema({ schema: "yaml-1.1" }) },
];
const NUMBER_KIND = /^(?:u?int\d+|decimal64)$/;
const UNQUOTED_KIND = /^(?:u?int(?:8|16|32)|boolean)$/;

export interface TypedScalar {
  readonly json: string;
  /** Set where a YAML tool would send another value. */
  readonly warning?: string;
}

/** The JSON for a plain scalar, given the nodes that it may be the value of. */
export function typePlainScalar(text: string, nodes: readonly SchemaNode[]): TypedScalar {
  const guesses = VERSIONS.map(({ schema }) => guess(text, schema));
  const types = nodes.flatMap(({ type }) => type ?? []);
  if (guesses[0] === null && !types.some((type) => hasEnum(type, text))) return { json: nullFor(nodes) };
  const value = types.map((type) => valueAs(type, text, guesses)).find((each) => each !== undefined);
  if (value === undefined) {
    const mayBeBare = types.length === 0 || types.some((type) => hasKind(type, UNQUOTED_KIND));
    if (mayBeBare && isExact(guesses[0]!, text)) return { json: text };
    if (types.length > 0) return { json: JSON.stringify(text) };
  }
  const taken = value ?? text;
  const isNumber = types.some((type) => builtInTypes(type).every(({ kind }) => NUMBER_KIND.test(kind)));
  const isSame = (each: Guess): boolean =>
    (each !== null && String(each) === String(taken)) || (isNumber && isNear(each, taken));
  const json = JSON.stringify(taken);
  const other = guesses.findIndex((each) => !isSame(each));
  if (other < 0) return { json };
  const [{ name }, theirs] = [VERSIONS[other]!, guesses[other]];
  const advice = typeof taken === "string" && !isNumber ? "put it in quotes" : `write ${String(taken)}`;
  const reading = typeof theirs === "string" ? "text" : String(theirs);
  return {
    json,
    warning: `${text} is read here as ${quote(String(taken))}, but ${name} makes it ${reading}; ${advice}`,
  };
}

function guess(text: string, { tags }: Schema): Guess {
  // The tools read no base-60 number with a leading zero, such as a MAC address, although the library does.
  if (/^0\d*:/.test(text)) return text;
  const tag = tags.find((each) => each.default === true && !each.collection && each.test?.test(text));
  if (!tag || tag.collection) return text;
  const resolved: unknown = tag.resolve(text, () => {}, { intAsBigInt: true });
  const value: unknown = typeof resolved === "object" && resolved && "value" in resolved ? resolved.value : resolved;
  return value === null || ["boolean", "bigint", "number"].includes(typeof value) ? (value as Guess) : text;
}

/** The text as written comes first; only what a type cannot read, such as `0x10` or `yes`, is left to YAML. */
function valueAs(type: TypeSpec, text: string, guesses: readonly Guess[]): string | number | boolean | undefined {
  const [core = text] = guesses;
  const bare = typeof core === "bigint" ? Number(core) : core;
  if (bare !== null && isExact(core, text) && accepts(type, bare)) return bare;
  const others = guesses.filter((each) =>
    typeof each === "boolean" ? hasKind(type, /^boolean$/) : typeof each === "bigint" && hasKind(type, NUMBER_KIND),
  );
  for (const spelling of [text, ...others.map(String)]) {
    const value = leafType(type).fromText(spelling, CANONICAL_SCOPE);
    if (!(value instanceof Mismatch) && typeof value !== "object") return typeof value === "string" ? spelling : value;
  }
  return undefined;
}

/** In YAML a key with nothing after it is the natural way to write an empty leaf or container. */
function nullFor([node]: readonly SchemaNode[]): string {
  if (node?.type) return node.kind === "leaf" && accepts(node.type, [null]) ? "[null]" : "null";
  return node?.kind === "container" ? "{}" : "null";
}

/** Whether a guess is a number or a boolean that JSON writes as the same text. */
function isExact(value: Guess, text: string): boolean {
  return value !== null && typeof value !== "string" && String(value) === text;
}

function isNear(value: Guess, taken: string | number | boolean): boolean {
  return (typeof value === "number" || typeof value === "bigint") && Number(value) === Number(taken);
}

function hasKind(type: TypeSpec, kinds: RegExp): boolean {
  return builtInTypes(type).some(({ kind }) => kinds.test(kind));
}

function hasEnum(type: TypeSpec, text: string): boolean {
  return text !== "" && builtInTypes(type).some((member) => member.kind === "enumeration" && accepts(member, text));
}
