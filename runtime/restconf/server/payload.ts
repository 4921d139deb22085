import { type Diagnostic, isObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import { type Document, type NodeRule, type ReadOptions, readPayload } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { quote } from "../../yang/text.js";
import { findChild, keyMembers } from "./data/find.js";
import { invalidData, MOST_ERRORS, RestconfError } from "./errors.js";
import type { BodyType, Encoding } from "./http/media-types.js";

/** What request bodies are checked against. */
export interface BodySchema {
  readonly model: Model;
  /** What they must satisfy besides the model. */
  readonly rules?: readonly NodeRule[];
  /** Refuses OpenDaylight's dialect. */
  readonly strict?: boolean | undefined;
  /** The name of the leaves whose values no error message may show. */
  readonly secretLeaf?: string;
}

/** A request's body, or the value of an edit in it. */
export interface Payload {
  readonly content: string | Uint8Array;
  /** What it is said to be. */
  readonly encoding: Encoding;
}

/** The reader tells the Unicode encodings by itself; any other is known only from the Content-Type. */
export function payloadOf(bytes: Uint8Array, { encoding, charset = "utf-8" }: BodyType): Payload {
  if (/^utf-?(?:8|16|32)/.test(charset)) return { content: bytes, encoding };
  try {
    return { content: new TextDecoder(charset, { fatal: true }).decode(bytes), encoding };
  } catch {
    throw RestconfError.of(415, "invalid-value", `the body cannot be read as charset ${quote(charset)}; send UTF-8`);
  }
}

/** A YANG Patch has no target: it is no part of the datastore. */
export function readDocument(schema: BodySchema, payload: Payload, target?: ReadOptions["target"]): Document {
  const { content, encoding } = payload;
  const isData = target !== undefined && target.path.every(({ node }) => node.isData);
  const options = {
    target,
    strict: schema.strict,
    maxErrors: MOST_ERRORS,
    ...(isData && ({ type: "config", rules: schema.rules } as const)),
  };
  const result = readPayload(schema.model, content, options);
  if (target && !result.valid && result.diagnostics.some(({ path }) => /[:/]yang-patch$/.test(path))) {
    const advice = `a YANG Patch needs PATCH and the Content-Type application/yang-patch+${encoding}`;
    throw RestconfError.of(400, "unknown-element", advice);
  }
  if (!result.valid || !result.document) {
    throw invalidData(withoutSecret(result.diagnostics, schema.secretLeaf, payload, target?.path ?? []));
  }
  if (result.encoding === encoding) return result.document;
  const message = `the body is ${result.encoding.toUpperCase()}, but its Content-Type says ${encoding.toUpperCase()}`;
  throw RestconfError.of(400, "malformed-message", message);
}

/** A message may quote the value that it is about. One about syntax may quote any text nearby. */
function withoutSecret(
  diagnostics: readonly Diagnostic[],
  leaf: string | undefined,
  { content }: Payload,
  target: DataPath,
): readonly Diagnostic[] {
  if (leaf === undefined) return diagnostics;
  const text = typeof content === "string" ? content : Buffer.from(content.buffer, content.byteOffset, content.length);
  // UTF-16 and UTF-32 have NULs between the letters of the name.
  if (target.at(-1)?.node.name !== leaf && !text.includes(leaf) && !text.includes("\0")) return diagnostics;
  return diagnostics.map((diagnostic) => {
    const { tag, path, message } = diagnostic;
    const inLeaf = path.indexOf(`/${leaf}`);
    const isMisplaced = tag === "unknown-element" && diagnostic.value?.endsWith(leaf) === true;
    if (isMisplaced) return diagnostic;
    if (inLeaf >= 0) {
      const reason = `${leaf} takes one string of printable characters; the value is not repeated here`;
      return { ...diagnostic, path: path.slice(0, inLeaf + 1) + leaf, message: reason };
    }
    const mayQuote = tag === "malformed-message" || (message.includes(leaf) && diagnostic.value !== undefined);
    if (!mayQuote) return diagnostic;
    return { ...diagnostic, message: `the body cannot be read here; it is not quoted, since it may hold ${leaf}` };
  });
}

/** What the body of a PUT or a PATCH holds for its target. */
export function valueFor(path: DataPath, { members }: Document): unknown {
  const step = path.at(-1);
  if (!step) return members;
  const value = findChild(members, { node: step.node });
  if (value === undefined) throw RestconfError.at(path, 400, "invalid-value", "the body holds no value for the target");
  if (!step.keys) return value;
  // The reader has checked that there is one entry, and that the keys it gives are the URL's.
  const [entry] = value as unknown[];
  return isObject(entry) ? { ...keyMembers(step), ...entry } : entry;
}
