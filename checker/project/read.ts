import { dirname, isAbsolute, join } from "node:path";
import { decodeText, type Position, printable, TextError } from "../../runtime/yang/text.js";
import { readInput } from "../files/input.js";
import { FATAL_TAGS, parsePathPattern, WAIVED_SEVERITIES, type Waiver } from "../reports/waivers.js";
import { type JsonNode, parseJsonTree } from "../text/json-tree.js";
import { LineIndex, SourceError } from "../text/traced-text.js";
import { UsageError } from "../usage-error.js";
import { array, boolean, expect, map, object, oneOf, oneOrMore, type Reader, type Readers, string } from "./readers.js";
import {
  BODY_METHODS,
  BUNDLED_SOURCE,
  type Config,
  type ModelSettings,
  PAYLOAD_TYPES,
  type PayloadRule,
  UNKNOWN_KINDS,
} from "./settings.js";

export async function readConfig(file: string): Promise<Config> {
  const folder = dirname(file);
  const failure = ({ line, column }: Position, message: string): UsageError =>
    new UsageError(printable(`${file}:${line}:${column}: ${message}`));
  let text = "";
  try {
    text = decodeText(await readInput(file));
    return { file, folder, ...settings(folder, new LineIndex(text))(parseJsonTree(text), "the file") };
  } catch (error) {
    if (error instanceof TextError) throw failure(error, error.message);
    if (error instanceof SourceError) throw failure(new LineIndex(text).positionOf(error.offset), error.message);
    throw error;
  }
}

function settings(folder: string, lines: LineIndex): Reader<Omit<Config, "file" | "folder">> {
  const path: Reader<string> = (node, name) => {
    const written = string(node, name);
    return written === BUNDLED_SOURCE || isAbsolute(written) ? written : join(folder, written);
  };
  const model: Readers<ModelSettings> = {
    sources: oneOrMore(path),
    searchPaths: oneOrMore(path),
    features: oneOrMore(string),
    exclude: oneOrMore(string),
    yangLibrary: path,
  };
  const device: Reader<ModelSettings> = (node, name) => {
    const chosen = object(model)(node, name);
    if (!chosen.sources?.length) throw new SourceError(`the device ${name} needs "sources"`, node.offset);
    return chosen;
  };
  return object<Omit<Config, "file" | "folder"> & { $schema: string }>({
    $schema: string,
    ...model,
    strict: boolean,
    out: path,
    paths: oneOrMore(string),
    payloads: array(payloadRule),
    ignore: oneOrMore(string),
    variables: map(variable),
    waivers: array(waiver(lines)),
    allowUnknown: oneOf(UNKNOWN_KINDS),
    devices: map(device),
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

function variable(node: JsonNode, name: string): string {
  expect(["string", "number", "boolean"].includes(node.type), node, name, "a string, a number, true or false");
  return String(node.value);
}

function waiver(lines: LineIndex): Reader<Waiver> {
  return (node, name) => {
    const { tag, path, files, severity } = object<Omit<Waiver, keyof Position> & { reason: string }>({
      tag: waivableTag,
      path: pathPattern,
      files: oneOrMore(string),
      severity: oneOf(WAIVED_SEVERITIES),
      reason: string,
    })(node, name);
    if (!tag && !path) throw new SourceError(`${name} needs "tag" or "path"`, node.offset);
    return { tag, path, files, severity, ...lines.positionOf(node.offset) };
  };
}

function waivableTag(node: JsonNode, name: string): string {
  const tag = string(node, name);
  if (!FATAL_TAGS.includes(tag)) return tag;
  throw new SourceError(`"${tag}" cannot be waived, because nothing in a file is checked after it`, node.offset);
}

function pathPattern(node: JsonNode, name: string): NonNullable<Waiver["path"]> {
  const steps = parsePathPattern(string(node, name));
  if (!steps) throw new SourceError(`${name} must be a data path, such as /module:list[key='value']/leaf`, node.offset);
  return steps;
}
