// The engine's front door: text or values in, a result and normalised data out.
import { LARGEST_PAYLOAD } from "../data/limits.js";
import { Tolerance } from "../dialect/tolerance.js";
import { parseJson } from "../json/parse.js";
import { resultWith } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { toUtf8 } from "../text/decode.js";
import { afterSpace, errorAt, TextError } from "../text/position.js";
import { quote } from "../text/printable.js";
import type { CheckResult, ReadOptions } from "./check-placed.js";
import { placeAndCheck } from "./choose-place.js";
import { type Payload, valuePayload, xmlPayload } from "./payload.js";

export interface ReadResult extends CheckResult {
  readonly encoding: "xml" | "json";
}

/** A payload whose encoding is known: XML as UTF-8, and JSON parsed, with its text where it had one. */
export type Source =
  | { readonly encoding: "xml"; readonly bytes: Uint8Array }
  | { readonly encoding: "json"; readonly value: unknown; readonly bytes?: Uint8Array };

/** Reads and checks XML or JSON, told apart by content. Errors are reported, never thrown. */
export function readPayload(model: Model, input: string | Uint8Array, options: ReadOptions = {}): ReadResult {
  return withText(
    () => toUtf8(input),
    (source) => checkSource(model, source, options),
  );
}

/** The same for JSON that is already parsed, which is left unchanged. */
export function readValue(model: Model, value: unknown, options: ReadOptions = {}): ReadResult {
  return withValue(value, (source) => checkSource(model, source, options));
}

/** Either of the two, by what the caller was given. */
export function readTextOrValue(model: Model, input: string | Uint8Array | object, options: ReadOptions): ReadResult {
  return isText(input) ? readPayload(model, input, options) : readValue(model, input, options);
}

export function isText(input: unknown): input is string | Uint8Array {
  return typeof input === "string" || input instanceof Uint8Array;
}

function checkSource(model: Model, source: Source, options: ReadOptions): CheckResult {
  return placeAndCheck(model, payloadOf(model, source, options), options);
}

export function payloadOf(model: Model, source: Source, { strict }: ReadOptions): Payload {
  const tolerance = new Tolerance(model, strict);
  return source.encoding === "xml"
    ? xmlPayload(model, tolerance, source.bytes)
    : valuePayload(model, tolerance, source.value, source.bytes);
}

/** `decode` gives the text as UTF-8. It is called here, so that its errors are reported like any other. */
export function withText(decode: () => Uint8Array, check: (source: Source) => CheckResult): ReadResult {
  let encoding: ReadResult["encoding"] = "json";
  const result = reportingTextErrors(true, () => {
    const bytes = decode();
    encoding = detectEncoding(bytes);
    return check(encoding === "xml" ? { encoding, bytes } : { encoding, bytes, value: parseJson(bytes) });
  });
  return { ...result, encoding };
}

export function withValue(value: unknown, check: (source: Source) => CheckResult): ReadResult {
  return { ...reportingTextErrors(false, () => check({ encoding: "json", value })), encoding: "json" };
}

export function reportingTextErrors(hasText: boolean, read: () => CheckResult): CheckResult {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    return resultWith([{ severity: "error", tag, path: "/", ...(hasText && { line, column }), message }]);
  }
}

function detectEncoding(bytes: Uint8Array): "xml" | "json" {
  if (bytes.length > LARGEST_PAYLOAD) throw errorAt(bytes, 0, "the payload is larger than 2 GiB", "too-big");
  const start = afterSpace(bytes, 0);
  if (start === bytes.length) throw errorAt(bytes, 0, "the payload is empty");
  const text = new TextDecoder().decode(bytes.subarray(start, start + 40)).split("\n")[0]!;
  if (/^[<{[]|^\/[/*]/.test(text)) return text.startsWith("<") ? "xml" : "json";
  throw errorAt(
    bytes,
    start,
    `this is neither XML, which starts with "<", nor JSON, with "{": it starts ${quote(text)}`,
  );
}
