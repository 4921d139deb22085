import { type ReadOptions, type ReadResult, readPayload } from "../runtime/yang/payloads.js";
import type { Destination } from "./project/config.js";
import type { CheckContext } from "./project/project.js";
import { type Findings, MAX_SHOWN_DIAGNOSTICS } from "./reports/report.js";

export type PayloadResult = Findings & Pick<ReadResult, "document">;

/** Reads a payload file. One that has a URL or variables is read as the body of a request. */
export async function readPayloadFile(
  bytes: Uint8Array,
  destination: Destination,
  context: CheckContext,
  options: Pick<ReadOptions, "verdictOnly">,
): Promise<PayloadResult> {
  if (destination.url === undefined && context.overrides.size + context.defaults.size === 0) {
    return read(bytes, context, { ...options, type: destination.type });
  }
  const { readAddressedPayload } = await import("./requests/addressed-payload.js");
  return readAddressedPayload(bytes, destination, context, options);
}

export function read(input: string | Uint8Array, context: CheckContext, options: ReadOptions): ReadResult {
  const { model, strict, rules } = context;
  return readPayload(model, input, { strict, rules, maxDiagnostics: MAX_SHOWN_DIAGNOSTICS, ...options });
}
