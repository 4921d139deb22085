import { nearest } from "../../runtime/yang/text.js";
import { itemsOf, type JsonNode, memberOf, membersOf } from "../text/json-tree.js";
import { SourceError } from "../text/traced-text.js";

// ajv could check the file against its schema, but loading it takes longer than a whole run of `validate`.
export type Reader<T> = (node: JsonNode, name: string) => T;
export type Readers<T> = { readonly [Name in keyof T]-?: Reader<NonNullable<T[Name]>> };

export function object<T>(readers: Readers<T>): Reader<Partial<T>> {
  return (node, name) => {
    expect(node.type === "object", node, name, "an object");
    const result: Partial<T> = {};
    for (const [key, value] of membersOf(node)) {
      const member = key.value as keyof T & string;
      if (!Object.hasOwn(readers, member)) throw unknownSetting(key, Object.keys(readers));
      if (memberOf(node, member) !== value) throw new SourceError(`"${member}" is set twice`, key.offset);
      result[member] = readers[member](value, `"${member}"`);
    }
    return result;
  };
}

function unknownSetting(key: JsonNode, known: readonly string[]): SourceError {
  const suggestion = nearest(String(key.value), known);
  const advice = suggestion ? `did you mean "${suggestion}"?` : `the settings here are ${known.join(", ")}`;
  return new SourceError(`unknown setting "${key.value}"; ${advice}`, key.offset);
}

export function array<T>(item: Reader<T>): Reader<T[]> {
  return (node, name) => {
    expect(node.type === "array", node, name, "an array");
    return itemsOf(node).map((child) => item(child, `an entry of ${name}`));
  };
}

/** An object whose names are the user's. */
export function map<T>(item: Reader<T>): Reader<Map<string, T>> {
  return (node, name) => {
    expect(node.type === "object", node, name, "an object");
    return new Map(membersOf(node).map(([key, value]) => [String(key.value), item(value, `"${key.value}"`)]));
  };
}

export function oneOrMore<T>(item: Reader<T>): Reader<T[]> {
  return (node, name) => (node.type === "string" ? [item(node, name)] : array(item)(node, name));
}

export function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return (node, name) => {
    expect(choices.includes(node.value as T), node, name, `one of ${choices.join(", ")}`);
    return node.value as T;
  };
}

export function string(node: JsonNode, name: string): string {
  expect(node.type === "string" && node.value !== "", node, name, "a string that is not empty");
  return node.value as string;
}

export function boolean(node: JsonNode, name: string): boolean {
  expect(node.type === "boolean", node, name, "true or false");
  return node.value as boolean;
}

export function expect(holds: boolean, node: JsonNode, name: string, expected: string): void {
  if (!holds) throw new SourceError(`${name} must be ${expected}`, node.offset);
}
