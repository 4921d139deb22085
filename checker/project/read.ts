import { dirname, isAbsolute, join } from "node:path";
import { decodeText, nearest, type Position, printable, TextError } from "../../runtime/yang/text.js";
import { readInput } from "../files/input.js";
import { itemsOf, type JsonNode, memberOf, membersOf, parseJsonTree } from "../text/json-tree.js";
import { LineIndex, SourceError } from "../text/traced-text.js";
import { UsageError } from "../usage-error.js";
import { BODY_METHODS, BUNDLED_SOURCE, type Config, PAYLOAD_TYPES, type PayloadRule } from "./settings.js";

// ajv could check the file against its schema, but loading it takes longer than a whole run of `validate`.
type Reader<T> = (node: JsonNode, name: string) => T;
type Readers<T> = { readonly [Name in keyof T]-?: Reader<NonNullable<T[Name]>> };

export async function readConfig(file: string): Promise<Config> {
  const folder = dirname(file);
  const failure = ({ line, column }: Position, message: string): UsageError =>
    new UsageError(printable(`${file}:${line}:${column}: ${message}`));
  let text = "";
  try {
    text = decodeText(await readInput(file));
    return { file, folder, ...settings(folder)(parseJsonTree(text), "the file") };
  } catch (error) {
    if (error instanceof TextError) throw failure(error, error.message);
    if (error instanceof SourceError) throw failure(new LineIndex(text).positionOf(error.offset), error.message);
    throw error;
  }
}

function settings(folder: string): Reader<Omit<Config, "file" | "folder">> {
  const path: Reader<string> = (node, name) => {
    const written = string(node, name);
    return written === BUNDLED_SOURCE || isAbsolute(written) ? written : join(folder, written);
  };
  return object<Omit<Config, "file" | "folder" | "waivers"> & { $schema: string }>({
    $schema: string,
    sources: oneOrMore(path),
    searchPaths: oneOrMore(path),
    features: oneOrMore(string),
    exclude: oneOrMore(string),
    yangLibrary: path,
    strict: boolean,
    out: path,
    paths: oneOrMore(string),
    payloads: array(payloadRule),
    ignore: oneOrMore(string),
    variables,
  });
}

function payloadRule(node: JsonNode): PayloadRule {
  const { files, ...destination } = object<PayloadRule>({
    files: oneOrMore(string),
    url: string,
    method: oneOf(BODY_METHODS),
    type: oneOf(PAYLOAD_TYPES),
  })(node, 'an entry of "payloads"');
  if (!files) throw new SourceError('an entry of "payloads" needs "files"', node.offset);
  if (destination.method && !destination.url) throw new SourceError('"method" needs "url"', node.offset);
  return { files, ...destination };
}

function variables(node: JsonNode, name: string): Map<string, string> {
  expect(node.type === "object", node, name, "an object");
  return new Map(
    membersOf(node).map(([key, value]) => {
      const isScalar = ["string", "number", "boolean"].includes(value.type);
      expect(isScalar, value, `"${key.value}"`, "a string, a number, true or false");
      return [String(key.value), String(value.value)];
    }),
  );
}

function object<T>(readers: Readers<T>): Reader<Partial<T>> {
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

function array<T>(item: Reader<T>): Reader<T[]> {
  return (node, name) => {
    expect(node.type === "array", node, name, "an array");
    return itemsOf(node).map((child) => item(child, `an entry of ${name}`));
  };
}

function oneOrMore<T>(item: Reader<T>): Reader<T[]> {
  return (node, name) => (node.type === "string" ? [item(node, name)] : array(item)(node, name));
}

function oneOf<T extends string>(choices: readonly T[]): Reader<T> {
  return (node, name) => {
    expect(choices.includes(node.value as T), node, name, `one of ${choices.join(", ")}`);
    return node.value as T;
  };
}

function string(node: JsonNode, name: string): string {
  expect(node.type === "string" && node.value !== "", node, name, "a string that is not empty");
  return node.value as string;
}

function boolean(node: JsonNode, name: string): boolean {
  expect(node.type === "boolean", node, name, "true or false");
  return node.value as boolean;
}

function expect(holds: boolean, node: JsonNode, name: string, expected: string): void {
  if (!holds) throw new SourceError(`${name} must be ${expected}`, node.offset);
}
