import type { Diagnostic } from "../../runtime/yang/data.js";
import { counted } from "../text/format.js";

export const MAX_SHOWN_DIAGNOSTICS = 100;

export interface Counts {
  readonly errors: number;
  readonly warnings: number;
  /** The parts that could not be checked. */
  readonly unchecked?: number;
}

export interface DiagnosticList {
  readonly diagnostics: readonly Diagnostic[];
  /** Those that were counted and not kept. */
  readonly omitted?: Counts;
  /** How many diagnostics each waiver lowered or removed. */
  readonly waived?: ReadonlyMap<object, number>;
}

export interface FileReport extends DiagnosticList {
  readonly file: string;
  /** The content that the positions refer to. */
  readonly source?: Uint8Array;
  /** In a request file, how many RESTCONF requests it has. */
  readonly requests?: number;
}

export function countOf({ diagnostics, omitted }: Omit<DiagnosticList, "waived">): Required<Counts> {
  const shown = (test: (diagnostic: Diagnostic) => boolean): number => diagnostics.filter(test).length;
  return {
    errors: shown(({ severity }) => severity === "error") + (omitted?.errors ?? 0),
    warnings: shown(({ severity }) => severity === "warning") + (omitted?.warnings ?? 0),
    unchecked: shown(({ tag }) => tag === "not-checked" || tag === "unresolved-variable") + (omitted?.unchecked ?? 0),
  };
}

/** The diagnostics of several checks of one file: in order, each once, and no more than are shown. Errors are kept first. */
export function mergeDiagnostics(parts: readonly DiagnosticList[]): DiagnosticList {
  const keyed = parts.flatMap(({ diagnostics }) => diagnostics).map((each) => [JSON.stringify(each), each] as const);
  const all = [...new Map(keyed).values()].sort(byPosition);
  const ranked = ["error", "warning", "info"].flatMap((severity) => all.filter((each) => each.severity === severity));
  const omitted = { ...countOf({ diagnostics: ranked.splice(MAX_SHOWN_DIAGNOSTICS) }) };
  for (const part of parts) {
    for (const kind of ["errors", "warnings", "unchecked"] as const) omitted[kind] += part.omitted?.[kind] ?? 0;
  }
  return { diagnostics: ranked.sort(byPosition), omitted, waived: sumOfWaived(parts) };
}

export function sumOfWaived(parts: readonly DiagnosticList[]): Map<object, number> {
  const sums = new Map<object, number>();
  for (const { waived = [] } of parts)
    for (const [waiver, count] of waived) sums.set(waiver, (sums.get(waiver) ?? 0) + count);
  return sums;
}

export function byPosition(a: Diagnostic, b: Diagnostic): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}

/** What to say of the diagnostics that are not shown, if there are any. */
export function omissionNote({ omitted }: Pick<DiagnosticList, "omitted">): string[] {
  const { errors = 0, warnings = 0 } = omitted ?? {};
  const parts = [errors > 0 && counted(errors, "more error"), warnings > 0 && counted(warnings, "more warning")];
  return errors + warnings > 0 ? [`${parts.filter(Boolean).join(" and ")} not shown`] : [];
}

/** The message with its data path, for formats that have no field for the path. */
export function messageWithPath({ message, path }: Diagnostic): string {
  return path && path !== "/" ? `${message} (at ${path})` : message;
}
