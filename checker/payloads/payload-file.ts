import type { ReadOptions } from "../../runtime/yang/payloads.js";
import { isYaml } from "../files/sniff.js";
import type { CheckContext } from "../project/context.js";
import type { Destination } from "../project/settings.js";
import { countOf, mergeDiagnostics } from "../reports/report.js";
import { applyWaivers } from "../reports/waivers.js";
import { templateNote } from "../templates/unrendered.js";
import { type PayloadResult, read } from "./read.js";

/** Reads a payload file. One that has a URL or variables is read as the body of a request. */
export async function readPayloadFile(
  { file, source }: { readonly file: string; readonly source: Uint8Array },
  destination: Destination,
  context: CheckContext,
  options: Pick<ReadOptions, "checkOnly">,
): Promise<PayloadResult> {
  const yaml = isYaml(file, source);
  const including = await context.including(source);
  const hasVariables = context.overrides.size + context.defaults.size > 0;
  let result: PayloadResult;
  if (yaml || hasVariables || destination.url !== undefined) {
    const { readAddressedPayload } = await import("./addressed-payload.js");
    result = await readAddressedPayload(source, destination, including, { ...options, yaml });
  } else result = read(source, including, { ...options, type: destination.type });
  const isAsWritten = options.checkOnly && !result.isFilledIn && countOf(result).errors === 0;
  const note = isAsWritten ? templateNote(source) : undefined;
  return note ? mergeDiagnostics([result, applyWaivers({ diagnostics: [note] }, context.review)]) : result;
}
