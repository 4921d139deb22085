// The package's main entry: whole payloads against any generated model. It loads nothing of Node's.
import { MvpnRoutesIpv4_MvpnRoute } from "../generated/bgp-mvpn-ipv4.js";
import { MvpnRoutesIpv6_MvpnRoute } from "../generated/bgp-mvpn-ipv6.js";
import { model as bundledModel } from "../generated/model.js";
import { routeRules } from "./bgp/route-rules.js";
import type { Binding } from "./codegen/binding.js";
import {
  convertPayload,
  type PayloadOptions as ModelPayloadOptions,
  type Payload,
  validatePayload,
} from "./whole-payloads.js";
import { pathTo } from "./yang/paths.js";
import { checkDocument, type Verdict } from "./yang/payloads.js";
import type { Model } from "./yang/schema.js";

export { type Diagnostic, ValidationError } from "./yang/data.js";
export type { Verdict };

export type Ipv4Route = MvpnRoutesIpv4_MvpnRoute;
export type Ipv6Route = MvpnRoutesIpv6_MvpnRoute;
export const Ipv4Route: typeof MvpnRoutesIpv4_MvpnRoute = /* @__PURE__ */ withEncodingWarnings(
  MvpnRoutesIpv4_MvpnRoute,
  "ipv4",
);
export const Ipv6Route: typeof MvpnRoutesIpv6_MvpnRoute = /* @__PURE__ */ withEncodingWarnings(
  MvpnRoutesIpv6_MvpnRoute,
  "ipv6",
);

export interface PayloadOptions extends Omit<ModelPayloadOptions, "model"> {
  /** The `model` of a generated SDK. Left out, it is the bundled one. */
  readonly model?: Model;
}

/** Checks XML or JSON text, or parsed JSON, as `yangcast validate` does. */
export function validate(payload: Payload, options: PayloadOptions = {}): Verdict {
  return validatePayload(payload, withModel(options), routeRules);
}

/** Rewrites a valid payload in standard form. Throws a `ValidationError` for any other. */
export function convert(payload: Payload, to: "json" | "xml", options: PayloadOptions = {}): string {
  return convertPayload(payload, to, withModel(options));
}

function withModel(options: PayloadOptions): ModelPayloadOptions {
  const { model, mounts } = options;
  return model ? { ...options, model } : { ...options, model: bundledModel, mounts: mounts ?? bundledMounts };
}

/** The bundled copies of standard modules are subsets, which would refuse a device's valid data. */
function bundledMounts(_device: string, module: string = ""): Model | undefined {
  return /^(?:openconfig|ietf)-/.test(module) ? undefined : bundledModel;
}

/** A route that YANG allows may still have no BGP encoding. It stays valid, since programs may hold such values. */
function withEncodingWarnings<Route extends Pick<Binding<unknown>, "validate">>(
  binding: Route,
  family: "ipv4" | "ipv6",
): Route {
  const validateRoute: Binding<unknown>["validate"] = (value, options) => {
    const result = binding.validate(value, options);
    if (!result.valid) return result;
    const table = bundledModel.node(`/bgp-rib:application-rib/tables/bgp-mvpn-${family}:mvpn-routes-${family}`);
    const document = { parent: pathTo(table), members: { "mvpn-route": [result.value] } };
    const { diagnostics } = checkDocument(bundledModel, document, { rules: routeRules, isFragment: true });
    const warnings = diagnostics
      .filter(({ severity }) => severity === "error")
      .map((error) => ({ ...error, severity: "warning" as const }));
    return { ...result, diagnostics: [...result.diagnostics, ...warnings] };
  };
  return { ...binding, validate: validateRoute };
}
