import type { DataPath } from "../../runtime/yang/paths.js";
import { type ReadOptions, type ReadResult, readSavedPayload } from "../../runtime/yang/payloads.js";
import type { CheckContext } from "../project/context.js";
import { countOf, type DiagnosticList, MAX_SHOWN_DIAGNOSTICS } from "../reports/report.js";

export interface PayloadResult extends DiagnosticList, Pick<ReadResult, "document"> {
  /** What the payload's URL names. */
  readonly target?: DataPath;
  /** Whether the file was read as a template, with its variables filled in. */
  readonly isFilledIn?: boolean;
  /** Whether a variable was left without a value. */
  readonly hasPlaceholders?: boolean;
}

export function read(input: string | Uint8Array, context: CheckContext, options: ReadOptions): PayloadResult {
  const { model, strict, rules, mounts, review } = context;
  // What the project lets by includes all that a URL may.
  const unknown = context.unknown ?? options.unknown;
  const settings = { strict, rules, mounts, review, maxDiagnostics: MAX_SHOWN_DIAGNOSTICS, ...options, unknown };
  const { diagnostics, omitted, unchecked, waived, document } = readSavedPayload(model, input, settings);
  return {
    diagnostics,
    omitted: { ...omitted, unchecked: unchecked - countOf({ diagnostics }).unchecked },
    waived,
    document,
  };
}
