// The package's main entry: whole payloads against any generated model. It loads nothing of Node's.
import { MvpnRoutesIpv4_MvpnRoute } from "../generated/bgp-mvpn-ipv4.js";
import { MvpnRoutesIpv6_MvpnRoute } from "../generated/bgp-mvpn-ipv6.js";
import { model as bundledModel } from "../generated/model.js";
import { routeRules } from "./bgp/route-rules.js";
import {
  convertPayload,
  type PayloadOptions as ModelPayloadOptions,
  type Payload,
  validatePayload,
} from "./whole-payloads.js";
import type { Verdict } from "./yang/payloads.js";
import type { Model } from "./yang/schema.js";

export { type Diagnostic, ValidationError } from "./yang/data.js";
export type { Verdict };

export { MvpnRoutesIpv4_MvpnRoute as Ipv4Route, MvpnRoutesIpv6_MvpnRoute as Ipv6Route };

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
