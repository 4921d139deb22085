import type { Diagnostic } from "../../runtime/yang/data.js";
import { counted } from "../text/format.js";

export const MAX_SHOWN_DIAGNOSTICS = 100;

export interface Counts {
  readonly errors: number;
  readonly warnings: number;
}

export interface DiagnosticList {
  readonly diagnostics: readonly Diagnostic[];
  /** Those that were counted and not kept. */
  readonly omitted?: Counts;
}

export interface FileReport extends DiagnosticList {
  readonly file: string;
  /** The content that the positions refer to. */
  readonly source?: Uint8Array;
  /** In a request file, how many RESTCONF requests it has. */
  readonly requests?: number;
}

/** Turns a run into text, piece by piece. It must not hold on to a report's `source`. */
export interface Reporter {
  file(report: FileReport): string;
  end(summary: Summary): string;
}

export function countOf({ diagnostics, omitted }: DiagnosticList): Counts {
  const shown = (severity: Diagnostic["severity"]): number =>
    diagnostics.filter((diagnostic) => diagnostic.severity === severity).length;
  return { errors: shown("error") + (omitted?.errors ?? 0), warnings: shown("warning") + (omitted?.warnings ?? 0) };
}

/** The diagnostics of several checks of one file: in order, each once, and no more than are shown. Errors are kept first. */
export function mergeDiagnostics(parts: readonly DiagnosticList[]): DiagnosticList {
  const keyed = parts.flatMap(({ diagnostics }) => diagnostics).map((each) => [JSON.stringify(each), each] as const);
  const all = [...new Map(keyed).values()].sort(byPosition);
  const ranked = ["error", "warning", "info"].flatMap((severity) => all.filter((each) => each.severity === severity));
  let omitted = countOf({ diagnostics: ranked.splice(MAX_SHOWN_DIAGNOSTICS) });
  for (const part of parts) {
    const { errors = 0, warnings = 0 } = part.omitted ?? {};
    omitted = { errors: omitted.errors + errors, warnings: omitted.warnings + warnings };
  }
  return { diagnostics: ranked.sort(byPosition), omitted };
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** What to say of the diagnostics that are not shown, if there are any. */
export function omissionNote({ omitted: { errors, warnings } = { errors: 0, warnings: 0 } }: DiagnosticList): string[] {
  const parts = [errors > 0 && counted(errors, "more error"), warnings > 0 && counted(warnings, "more warning")];
  return errors + warnings > 0 ? [`${parts.filter(Boolean).join(" and ")} not shown`] : [];
}

/** The message with its data path, for formats that have no field for the path. */
export function messageWithPath({ message, path }: Diagnostic): string {
  return path && path !== "/" ? `${message} (at ${path})` : message;
}

export class Summary {
  files = 0;
  invalidFiles = 0;
  payloads = 0;
  requests = 0;
  errors = 0;
  warnings = 0;

  constructor(
    private readonly skipped: number,
    private readonly maxWarnings: number = Infinity,
  ) {}

  add(report: FileReport): void {
    const { errors, warnings } = countOf(report);
    this.files++;
    if (errors > 0) this.invalidFiles++;
    if (report.requests === undefined) this.payloads++;
    this.requests += report.requests ?? 0;
    this.errors += errors;
    this.warnings += warnings;
  }

  get isEmpty(): boolean {
    return this.payloads + this.requests + this.errors === 0;
  }

  /** Why the run fails although each file may be valid. */
  get failure(): string | undefined {
    if (this.isEmpty) return "no payload or RESTCONF request was found";
    if (this.warnings <= this.maxWarnings) return undefined;
    return `${counted(this.warnings, "warning")}, and --max-warnings allows ${this.maxWarnings}`;
  }

  get passed(): boolean {
    return this.errors === 0 && this.failure === undefined;
  }

  toString(): string {
    const requests = this.requests > 0 ? ` (${counted(this.requests, "request")})` : "";
    const results = `${this.files - this.invalidFiles} valid${this.invalidFiles > 0 ? `, ${this.invalidFiles} invalid` : ""}`;
    const diagnostics = `${counted(this.errors, "error")}, ${counted(this.warnings, "warning")}`;
    const skipped = this.skipped > 0 ? ` Skipped ${counted(this.skipped, "other file")}.` : "";
    const failure = this.failure ? `\nFailed: ${this.failure}.` : "";
    return `Checked ${counted(this.files, "file")}${requests}: ${results}; ${diagnostics}.${skipped}${failure}`;
  }
}

export { type DiagnosticList as Findings, mergeDiagnostics as mergeFindings };
