import { type ReadOptions, type ReadResult, readPayload } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/project.js";
import { type DiagnosticList, MAX_SHOWN_DIAGNOSTICS } from "../reports/report.js";

export type PayloadResult = DiagnosticList & Pick<ReadResult, "document">;

export function read(input: string | Uint8Array, context: CheckContext, options: ReadOptions): ReadResult {
  const { model, strict, rules } = context;
  return readPayload(model, input, { strict, rules, maxDiagnostics: MAX_SHOWN_DIAGNOSTICS, ...options });
}
