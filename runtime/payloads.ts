// `yangcast/payloads`: whole payloads against your own model, without the bundled one. It loads nothing of Node's.
import { type Payload, type PayloadOptions, validatePayload } from "./whole-payloads.js";
import type { Verdict } from "./yang/payloads.js";

export { convertPayload as convert } from "./whole-payloads.js";
export { type Diagnostic, ValidationError } from "./yang/data.js";
export type { PayloadOptions, Verdict };

/** Checks XML or JSON text, or parsed JSON, against the YANG of a model. */
export function validate(payload: Payload, options: PayloadOptions): Verdict {
  return validatePayload(payload, options);
}
