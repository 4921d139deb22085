import type { ReadOptions } from "../../runtime/yang/payloads.js";
import { isYaml } from "../files/sniff.js";
import type { CheckContext } from "../project/context.js";
import type { Destination } from "../project/settings.js";
import { type PayloadResult, read } from "./read.js";

/** Reads a payload file. One that has a URL or variables is read as the body of a request. */
export async function readPayloadFile(
  { file, source }: { readonly file: string; readonly source: Uint8Array },
  destination: Destination,
  context: CheckContext,
  options: Pick<ReadOptions, "verdictOnly">,
): Promise<PayloadResult> {
  const yaml = isYaml(file, source);
  if (!yaml && destination.url === undefined && context.overrides.size + context.defaults.size === 0) {
    return read(source, await context.including(source), { ...options, type: destination.type });
  }
  const { readAddressedPayload } = await import("./addressed-payload.js");
  return readAddressedPayload(source, destination, await context.including(source), { ...options, yaml });
}
