// Validates and converts whole payloads, for both of the entries that offer it.
import { type Diagnostic, notChecked, ValidationError } from "./yang/data.js";
import { parseUrl } from "./yang/paths.js";
import {
  type CheckResult,
  optionsForUrl,
  type PayloadType,
  type ReadOptions,
  readSavedPayload,
  resultWith,
  type Verdict,
  writeDocument,
} from "./yang/payloads.js";
import type { Model, Mounts } from "./yang/schema.js";
import { oneOf } from "./yang/text.js";

export type Payload = string | Uint8Array | object;

export interface PayloadOptions {
  /** The `model` of a generated SDK. */
  readonly model: Model;
  /** The RESTCONF URL that the payload is sent to or comes from. Left out, its place is found from its root. */
  readonly url?: string;
  readonly method?: "GET" | "POST" | "PUT" | "PATCH";
  /**
   * "config" refuses state, and "data" demands mandatory state; "edit" is a NETCONF edit, and "partial" a filtered
   * reply. Left out, the URL or the envelope decides, and state is neither refused nor demanded.
   */
  readonly type?: PayloadType;
  /** Refuses OpenDaylight's dialect. */
  readonly strict?: boolean;
  /** Leaves out, as not checked, any node that the model lacks, or only the nodes of modules that it lacks. */
  readonly unknown?: "skip" | "skip-modules";
  /** The model of a mounted device, or undefined to leave its data unchecked. Left out, every device has `model`. */
  readonly mounts?: Mounts;
  /** Called by `convert` with each warning, and with each note of something that it left out or could not check. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

const METHODS = ["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"];

export function validatePayload(payload: Payload, options: PayloadOptions, rules?: ReadOptions["rules"]): Verdict {
  try {
    const { valid, diagnostics, omitted, unchecked } = read(payload, options, { rules, checkOnly: true });
    return { valid, diagnostics, omitted, unchecked };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return resultWith(error.diagnostics);
  }
}

/** Rewrites a valid payload in standard form. Throws a `ValidationError` for any other. */
export function convertPayload(payload: Payload, to: "json" | "xml", options: PayloadOptions): string {
  const encoding = oneOf("encoding", to, ["json", "xml"]);
  const { valid, document, diagnostics } = read(payload, options, {});
  // What was not checked has no schema to convert it by.
  if (!document)
    throw new ValidationError(valid ? diagnostics.map((each) => ({ ...each, severity: "error" })) : diagnostics);
  for (const diagnostic of diagnostics) options.onWarning?.(diagnostic);
  return [...writeDocument(document, encoding)].join("");
}

function read(payload: Payload, options: PayloadOptions, extra: ReadOptions): CheckResult {
  const { model, url, method, type, strict, mounts = () => model } = options;
  const unknown = options.unknown && oneOf("unknown option", options.unknown, ["skip", "skip-modules"] as const);
  const given = { ...extra, strict, mounts, ...(type && { type }), ...(unknown && { unknown }) };
  if (url === undefined) return readSavedPayload(model, payload, given);
  const resource = parseUrl(model, url, { strict, mounts });
  if (resource.unchecked !== undefined) return resultWith([{ ...notChecked(resource.unchecked), path: "/" }]);
  const fromUrl = optionsForUrl(resource, method && oneOf("method", method, METHODS));
  return readSavedPayload(resource.model, payload, { ...fromUrl, ...given });
}
