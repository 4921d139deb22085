import type { BareDiagnostic } from "../data/diagnostics.js";
import { getMember, isObject, type JsonObject } from "../data/values.js";
import { type Location, locate } from "../report/location.js";
import type { Reporter } from "../report/report.js";
import type { SchemaNode } from "../schema/schema-node.js";

export interface RuleDiagnostic extends BareDiagnostic {
  /** Member names and list indexes, from the entry down to what the diagnostic is about. */
  readonly at: readonly (string | number)[];
}

/** A check beyond YANG's, run on each whole and valid entry of the keyed lists that it applies to. */
export interface NodeRule {
  /** A longer list inside an entry could never pass, so it is refused without being held in memory. */
  readonly mostEntries?: number;
  appliesTo(node: SchemaNode): boolean;
  check(value: JsonObject, node: SchemaNode, report: (diagnostic: RuleDiagnostic) => void): void;
}

export function applyRules(report: Reporter, rules: readonly NodeRule[], at: Location, entry: JsonObject): void {
  for (const rule of rules) {
    rule.check(entry, at.node, ({ at: steps, ...diagnostic }) =>
      report.add(locateInside(at, entry, steps), diagnostic),
    );
  }
}

/** False when a value inside was reported by a reader, or is a placeholder. */
export function isFullyChecked(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return true;
  return (Array.isArray(value) || isObject(value)) && Object.values(value).every(isFullyChecked);
}

/** Follows a diagnostic's steps as far as the schema does. */
function locateInside(start: Location, entry: JsonObject, steps: RuleDiagnostic["at"]): Location {
  let location = start;
  let value: unknown = entry;
  for (const step of steps) {
    if (typeof step === "number") {
      value = Array.isArray(value) ? value[step] : undefined;
      location = locate(location.parent, location.node, step, value);
      continue;
    }
    const child = location.node.child(step);
    if (!child) break;
    value = isObject(value) ? getMember(value, step) : undefined;
    location = locate(location, child);
  }
  return location;
}
