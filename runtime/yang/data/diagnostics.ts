import { printable } from "../text/printable.js";

/** One diagnostic about a payload. */
export interface Diagnostic {
  /** Only an error makes a payload invalid; "info" marks a rule that could not be checked. */
  readonly severity: "error" | "warning" | "info";
  /** The RESTCONF `error-tag` of an error; "dialect", "not-checked" and the like for the others. */
  readonly tag: string;
  /** The data path, as an instance-identifier. */
  readonly path: string;
  /** Where the node starts, when the payload was text. */
  readonly line?: number;
  readonly column?: number;
  /** The whole diagnostic in words, including `value`, `expected` and `suggestion`. */
  readonly message: string;
  readonly value?: string;
  readonly expected?: string;
  /** The name that was probably meant. */
  readonly suggestion?: string;
  /** The RESTCONF `error-app-tag`. */
  readonly appTag?: string;
}

/** A diagnostic that has not been given its place yet. */
export type BareDiagnostic = Omit<Diagnostic, "path" | "line" | "column">;

const MOST_LINES = 10;

/** Thrown for invalid data by the functions that return a value and not a report. */
export class ValidationError extends Error {
  override readonly name = "ValidationError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    const lines = errors.slice(0, MOST_LINES).map(({ line, column, path, message }) => {
      return printable(`${line === undefined ? "" : `${line}:${column} `}${path}: ${message}`);
    });
    if (errors.length > MOST_LINES) lines.push(`and ${errors.length - MOST_LINES} more`);
    super(lines.join("\n"));
  }
}

export function errorDiagnostic(tag: string, message: string, details?: Partial<BareDiagnostic>): BareDiagnostic {
  const hint = details?.suggestion === undefined ? "" : `; did you mean "${details.suggestion}"?`;
  const known = Object.entries(details ?? {}).filter(([, detail]) => detail !== undefined);
  return { severity: "error", tag, message: message + hint, ...Object.fromEntries(known) };
}

export const NOT_CHECKED = "not-checked";
export const LEFT_OUT = "left-out";

/** Marks a part that could not be checked. */
export function notChecked(reason: string): BareDiagnostic {
  return { severity: "info", tag: NOT_CHECKED, message: `not checked: ${reason}` };
}

/** Marks something that a conversion does not carry over. */
export function leftOut(what: string): BareDiagnostic {
  return { severity: "info", tag: LEFT_OUT, message: `${what} is left out` };
}

export function inTextOrder(a: Diagnostic, b: Diagnostic): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
