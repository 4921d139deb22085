// The engine's front door: text or values in, a result and normalised data out.
import { LARGEST_PAYLOAD } from "../data/limits.js";
import type { Model } from "../schema/model.js";
import { toUtf8 } from "../text/decode.js";
import { afterSpace, errorAt, TextError } from "../text/position.js";
import { quote } from "../text/printable.js";
import type { CheckResult, ReadOptions } from "./check-placed.js";
import { placeAndCheck } from "./choose-place.js";
import { jsonPayload, valuePayload, xmlPayload } from "./payload.js";

export interface ReadResult extends CheckResult {
  readonly encoding: "xml" | "json";
}

/** Reads and checks XML or JSON, told apart by content. Errors are reported, never thrown. */
export function readPayload(model: Model, input: string | Uint8Array, options: ReadOptions = {}): ReadResult {
  let encoding: ReadResult["encoding"] = "json";
  const result = reportingTextErrors(true, () => {
    const bytes = toUtf8(input);
    encoding = detectEncoding(bytes);
    return placeAndCheck(model, encoding === "xml" ? xmlPayload(model, bytes) : jsonPayload(model, bytes), options);
  });
  return { ...result, encoding };
}

/** The same for JSON that is already parsed, which is left unchanged. */
export function readValue(model: Model, payload: unknown, options: ReadOptions = {}): ReadResult {
  return {
    ...reportingTextErrors(false, () => placeAndCheck(model, valuePayload(model, payload), options)),
    encoding: "json",
  };
}

/** Either of the two, by what the caller was given. */
export function readTextOrValue(model: Model, input: string | Uint8Array | object, options: ReadOptions): ReadResult {
  const isText = typeof input === "string" || input instanceof Uint8Array;
  return isText ? readPayload(model, input, options) : readValue(model, input, options);
}

function reportingTextErrors(hasText: boolean, read: () => CheckResult): CheckResult {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    const diagnostic = { severity: "error", tag, path: "/", ...(hasText && { line, column }), message } as const;
    return { valid: false, diagnostics: [diagnostic], omitted: { errors: 0, warnings: 0 }, unchecked: 0 };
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
