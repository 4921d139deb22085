// The package's main entry: whole payloads against any generated model. It loads nothing of Node's.
import { model as bundledModel } from "../generated/model.js";
import { routeRules } from "./bgp/route-rules.js";
import { type Diagnostic, ValidationError } from "./yang/data.js";
import { parseUrl } from "./yang/paths.js";
import { type ReadOptions, type ReadResult, readTextOrValue, type Verdict, writeDocument } from "./yang/payloads.js";
import type { Model } from "./yang/schema.js";
import { oneOf } from "./yang/text.js";

export { MvpnRoutesIpv4_MvpnRoute as Ipv4Route } from "../generated/bgp-mvpn-ipv4.js";
export { MvpnRoutesIpv6_MvpnRoute as Ipv6Route } from "../generated/bgp-mvpn-ipv6.js";
export { type Diagnostic, ValidationError, type Verdict };

export interface PayloadOptions {
  /** The `model` of a generated SDK. Left out, it is the bundled one. */
  readonly model?: Model;
  /** The RESTCONF URL that the payload is sent to or comes from. Left out, its place is found from its root. */
  readonly url?: string;
  readonly method?: "GET" | "POST" | "PUT" | "PATCH";
  /** "config" refuses state; "data" demands mandatory state. Left out, state is neither refused nor demanded. */
  readonly type?: "config" | "data";
  /** Refuses OpenDaylight's dialect. */
  readonly strict?: boolean;
}

const METHODS = ["GET", "HEAD", "OPTIONS", "POST", "PUT", "PATCH", "DELETE"];

/** Judges XML or JSON text, or parsed JSON, as `yangcast validate` does. */
export function validate(payload: string | Uint8Array | object, options: PayloadOptions = {}): Verdict {
  try {
    const { valid, diagnostics, omitted } = read(payload, options, { rules: routeRules, verdictOnly: true });
    return { valid, diagnostics, omitted };
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { valid: false, diagnostics: error.diagnostics, omitted: { errors: 0, warnings: 0 } };
  }
}

/** Rewrites a valid payload in standard form. Throws a `ValidationError` for any other. */
export function convert(
  payload: string | Uint8Array | object,
  to: "json" | "xml",
  options: PayloadOptions = {},
): string {
  const encoding = oneOf("encoding", to, ["json", "xml"]);
  const { document, diagnostics } = read(payload, options, {});
  if (!document) throw new ValidationError(diagnostics);
  return [...writeDocument(document, encoding)].join("");
}

function read(
  payload: string | Uint8Array | object,
  { model = bundledModel, url, method, type, strict }: PayloadOptions,
  extra: ReadOptions,
): ReadResult {
  const resource = url === undefined ? undefined : parseUrl(model, url, { strict });
  const target = resource && { path: resource.path, method: method && oneOf("method", method, METHODS) };
  const options = { ...extra, strict, target, type: type ?? (resource?.datastore === "config" ? "config" : undefined) };
  return readTextOrValue(model, payload, options);
}
