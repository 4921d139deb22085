// A project's exceptions to the model's rules.
import type { Diagnostic } from "../../runtime/yang/data.js";
import type { Position } from "../../runtime/yang/text.js";
import type { DiagnosticList } from "./report.js";

/** Nothing in a file is checked after one of these, so waiving it would call anything valid. */
export const FATAL_TAGS = ["malformed-message", "too-big", "unreadable"];
export const WAIVED_SEVERITIES = ["warning", "off"] as const;

const PATH_STEP = /\/([^/[\]]+)((?:\[(?:'[^']*'|"[^"]*"|[^\]'"])*\])*)/gy;
const PREDICATE = /\[\s*(?:([^=\s\]]+)\s*=\s*(?:'([^']*)'|"([^"]*)"|([^\]\s]*))|(\d+))\s*\]/g;

interface Step {
  readonly name: string;
  /** Each as `key=value`, or a position. */
  readonly predicates: readonly string[];
}

/** Its position is that in the project file. */
export interface Waiver extends Position {
  readonly tag?: string;
  readonly path?: readonly Step[];
  readonly files?: readonly string[];
  readonly severity?: (typeof WAIVED_SEVERITIES)[number];
}

/** What a waiver makes of a diagnostic; undefined if it stays as it is. */
export type Review = (
  diagnostic: Diagnostic,
) => { readonly severity: NonNullable<Waiver["severity"]>; readonly waiver: Waiver } | undefined;

/** The steps of a data path, or undefined if the text is none. */
export function parsePathPattern(text: string): Step[] | undefined {
  const path = text.replace(/\/$/, "");
  return path.replace(PATH_STEP, "") === "" ? stepsOf(path) : undefined;
}

/** The first waiver that fits decides. A waiver never raises a severity. */
export function reviewWith(waivers: readonly Waiver[]): Review {
  return (diagnostic) => {
    const waiver = FATAL_TAGS.includes(diagnostic.tag) ? undefined : waivers.find((each) => fits(each, diagnostic));
    const severity = waiver?.severity ?? "off";
    return waiver && (severity === "off" || diagnostic.severity === "error") ? { severity, waiver } : undefined;
  };
}

/** For the checker's own diagnostics; the engine reviews its own as it finds them. */
export function applyWaivers(list: DiagnosticList, review: Review | undefined): DiagnosticList {
  if (!review) return list;
  const waived = new Map(list.waived);
  const diagnostics = list.diagnostics.flatMap((diagnostic) => {
    const { severity, waiver } = review(diagnostic) ?? {};
    if (!waiver) return [diagnostic];
    waived.set(waiver, (waived.get(waiver) ?? 0) + 1);
    return severity === "warning" ? [{ ...diagnostic, severity }] : [];
  });
  return { ...list, diagnostics, waived };
}

function fits({ tag, path }: Waiver, diagnostic: Diagnostic): boolean {
  if (tag !== undefined && tag !== diagnostic.tag && tag !== diagnostic.appTag) return false;
  return path === undefined || startsWith(stepsOf(diagnostic.path), path);
}

function stepsOf(path: string): Step[] {
  return Array.from(path.matchAll(PATH_STEP), ([, name = "", predicates = ""]) => ({
    name,
    predicates: Array.from(predicates.matchAll(PREDICATE), ([, key, single, double, bare, position]) => {
      return position ?? `${key}=${single ?? double ?? bare}`;
    }),
  }));
}

function startsWith(steps: readonly Step[], [wanted, ...further]: readonly Step[]): boolean {
  if (!wanted) return true;
  if (wanted.name === "**") {
    return further.length === 0 || steps.some((_, index) => startsWith(steps.slice(index), further));
  }
  const [step, ...rest] = steps;
  if (!step || !["*", step.name, step.name.replace(/^[^:]*:/, "")].includes(wanted.name)) return false;
  return wanted.predicates.every((predicate) => step.predicates.includes(predicate)) && startsWith(rest, further);
}
