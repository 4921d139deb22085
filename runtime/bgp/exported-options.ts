// The options as programs name them. With no argument `addPath` lists MCAST-VPN families, as it does in released code.
import type { Family, RouteFamily } from "./model.js";
import type * as AnyFamily from "./options.js";

export interface SessionOptions<Of extends RouteFamily = Family> extends AnyFamily.SessionOptions {
  readonly addPath?: boolean | readonly Of[];
}

export interface EncodeOptions<Of extends RouteFamily = Family> extends AnyFamily.EncodeOptions {
  readonly addPath?: boolean | readonly Of[];
}

export interface DecodeOptions<Of extends RouteFamily = Family> extends AnyFamily.DecodeOptions {
  readonly addPath?: boolean | readonly Of[];
}
