import type { ReadOptions } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/project.js";
import type { Destination } from "../project/settings.js";
import { type PayloadResult, read } from "./read.js";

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
  const { readAddressedPayload } = await import("./addressed-payload.js");
  return readAddressedPayload(bytes, destination, context, options);
}
