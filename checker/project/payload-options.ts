import type { Destination } from "./config.js";
import type { ModelFlags } from "./model-options.js";

/** How a payload is read. */
export interface PayloadFlags extends ModelFlags, Destination {
  readonly var?: ReadonlyMap<string, string>;
}
