import { isObject } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import { type Document, type ReadOptions, readPayload } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { quote } from "../../yang/text.js";
import { findChild, keyMembers } from "./data/find.js";
import { invalidData, MOST_FAULTS, RestconfError } from "./errors.js";
import type { BodyType, Encoding } from "./http/media-types.js";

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

export function readDocument(model: Model, { content, encoding }: Payload, options: ReadOptions): Document {
  if (content.length === 0) throw RestconfError.of(400, "malformed-message", "the request needs a body");
  const result = readPayload(model, content, { ...options, maxDiagnostics: MOST_FAULTS });
  if (options.target && !result.valid && result.diagnostics.some(({ path }) => /[:/]yang-patch$/.test(path))) {
    const advice = `a YANG Patch needs PATCH and the Content-Type application/yang-patch+${encoding}`;
    throw RestconfError.of(400, "unknown-element", advice);
  }
  if (!result.valid || !result.document) throw invalidData(result.diagnostics);
  if (result.encoding === encoding) return result.document;
  const message = `the body is ${result.encoding.toUpperCase()}, but its Content-Type says ${encoding.toUpperCase()}`;
  throw RestconfError.of(400, "malformed-message", message);
}

/** What the body of a PUT or a PATCH holds for its target. */
export function valueFor(path: DataPath, { members }: Document): unknown {
  const step = path.at(-1);
  if (!step) return members;
  const value = findChild(members, { node: step.node });
  if (value === undefined) throw RestconfError.at(path, 400, "invalid-value", "the body holds no value for the target");
  if (!step.keys) return value;
  // The reader has seen to it that there is one entry, and that the keys it gives are the URL's.
  const [entry] = value as unknown[];
  return isObject(entry) ? { ...keyMembers(step), ...entry } : entry;
}
