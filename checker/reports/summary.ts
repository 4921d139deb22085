import type { Diagnostic } from "../../runtime/yang/data.js";
import { counted } from "../text/format.js";
import { countOf, type FileReport } from "./report.js";

export interface FileResult {
  readonly file: string;
  /** Whether the file has no error. */
  readonly valid: boolean;
  readonly diagnostics: readonly Diagnostic[];
  /** The errors and warnings past the first 100. This and the two counts below are left out when there are none. */
  readonly omitted?: { readonly errors: number; readonly warnings: number };
  /** How many parts of the file could not be checked. */
  readonly unchecked?: number;
  /** How many diagnostics a waiver lowered or removed. */
  readonly waived?: number;
}

export interface ValidateResult {
  /** Whether something was checked, no file has an error, and no limit is exceeded. */
  readonly passed: boolean;
  /** Why the run fails although each file may be valid. */
  readonly failure?: string;
  readonly files: readonly FileResult[];
  /** Lines about the model and the project file, which belong to no payload. */
  readonly notices: readonly string[];
  /** The counts in words. */
  readonly summary: string;
  readonly payloads: number;
  readonly requests: number;
  readonly errors: number;
  /** Those of the files, the model and the project file. */
  readonly warnings: number;
  readonly unchecked: number;
  readonly waived: number;
  /** How many files in folders and globs held no payload. */
  readonly skipped: number;
}

export interface Limits {
  /** The run fails if it has more warnings than this. */
  readonly maxWarnings?: number;
  /** The run fails if more parts than this could not be checked. */
  readonly maxUnchecked?: number;
}

/** Turns a run into text, piece by piece. It must not hold on to a file's `source`. */
export interface Reporter {
  file(result: FileResult, source?: Uint8Array): string;
  end(result: ValidateResult): string;
}

type Totals = Pick<ValidateResult, "payloads" | "requests" | "errors" | "warnings" | "unchecked" | "waived">;

/** Adds up the reports of a run. */
export class Summary {
  readonly usedWaivers = new Set<object>();
  private readonly files: FileResult[] = [];
  private readonly totals = { payloads: 0, requests: 0, errors: 0, warnings: 0, unchecked: 0, waived: 0 };

  constructor(
    private readonly skipped: number,
    private readonly limits: Limits,
  ) {}

  add(report: FileReport): FileResult {
    const { totals } = this;
    const counts = countOf(report);
    const result = resultOf(report);
    if (report.requests === undefined) totals.payloads++;
    totals.requests += report.requests ?? 0;
    totals.waived += result.waived ?? 0;
    for (const kind of ["errors", "warnings", "unchecked"] as const) totals[kind] += counts[kind];
    for (const waiver of report.waived?.keys() ?? []) this.usedWaivers.add(waiver);
    this.files.push(result);
    return result;
  }

  result(notices: { readonly lines: Iterable<string>; readonly warnings: number }): ValidateResult {
    const { files, skipped } = this;
    const totals = { ...this.totals, warnings: this.totals.warnings + notices.warnings };
    const failure = failureOf(totals, this.limits);
    const summary = [headline(files, totals), ...gapNotes(totals)];
    if (skipped > 0) summary.push(`Skipped ${counted(skipped, "other file")}`);
    return {
      passed: totals.errors === 0 && failure === undefined,
      ...(failure !== undefined && { failure }),
      files,
      notices: [...notices.lines],
      summary: `${summary.join(". ")}.${failure === undefined ? "" : `\nFailed: ${failure}.`}`,
      ...totals,
      skipped,
    };
  }
}

export function resultOf(report: FileReport): FileResult {
  const { errors, unchecked } = countOf(report);
  const omitted = { errors: report.omitted?.errors ?? 0, warnings: report.omitted?.warnings ?? 0 };
  const waived = [...(report.waived?.values() ?? [])].reduce((sum, count) => sum + count, 0);
  return {
    file: report.file,
    valid: errors === 0,
    diagnostics: report.diagnostics,
    ...(omitted.errors + omitted.warnings > 0 && { omitted }),
    ...(unchecked > 0 && { unchecked }),
    ...(waived > 0 && { waived }),
  };
}

export function foundNothing({ payloads, requests, errors }: Totals): boolean {
  return payloads + requests + errors === 0;
}

/** What a result of "valid" does not cover. */
export function gapNotes({ unchecked = 0, waived = 0 }: Pick<FileResult, "unchecked" | "waived">): string[] {
  return [
    ...(unchecked > 0 ? [`${counted(unchecked, "part")} not checked`] : []),
    ...(waived > 0 ? [`${counted(waived, "diagnostic")} waived`] : []),
  ];
}

function failureOf(totals: Totals, { maxWarnings = Infinity, maxUnchecked = Infinity }: Limits): string | undefined {
  if (foundNothing(totals)) return "no payload or RESTCONF request was found";
  const { warnings, unchecked } = totals;
  const excesses = [
    warnings > maxWarnings && `${counted(warnings, "warning")}, and --max-warnings allows ${maxWarnings}`,
    unchecked > maxUnchecked && `${counted(unchecked, "unchecked part")}, and --max-unchecked allows ${maxUnchecked}`,
  ];
  return excesses.filter(Boolean).join("; ") || undefined;
}

function headline(files: readonly FileResult[], { requests, errors, warnings }: Totals): string {
  const invalid = files.filter(({ valid }) => !valid).length;
  const checked = `${counted(files.length, "file")}${requests > 0 ? ` (${counted(requests, "request")})` : ""}`;
  const results = `${files.length - invalid} valid${invalid > 0 ? `, ${invalid} invalid` : ""}`;
  return `Checked ${checked}: ${results}; ${counted(errors, "error")}, ${counted(warnings, "warning")}`;
}
