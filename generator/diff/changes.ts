import { formatPosition } from "../model-error.js";
import type { SourcePosition } from "../schema.js";

export interface Difference {
  readonly severity: "breaking" | "compatible";
  readonly message: string;
  /** What differences at different statements have in common, such as a typedef. Left out, each statement is a cause. */
  readonly cause?: string;
}

export interface Change {
  readonly severity: Difference["severity"];
  readonly message: string;
  /** The first of `paths`. */
  readonly path: string;
  /** Every place where the change shows. */
  readonly paths: readonly string[];
  /** The statement behind `path`: in the new model, or in the old if it was removed. */
  readonly position: SourcePosition;
}

export function breaking(message: string): Difference {
  return { severity: "breaking", message };
}

export function compatible(message: string): Difference {
  return { severity: "compatible", message };
}

export function classified(isCompatible: boolean, message: string): Difference {
  return isCompatible ? compatible(message) : breaking(message);
}

export function missingFrom<Item>(others: Iterable<Item>, items: Iterable<Item>): Item[] {
  const present = new Set(others);
  return [...items].filter((item) => !present.has(item));
}

/** Gathers differences into one change for each cause. */
export class Changes {
  private readonly byCause = new Map<string, Change & { readonly paths: string[] }>();

  /** Breaking ones first. */
  get all(): Change[] {
    return [...this.byCause.values()].sort((a, b) => a.severity.localeCompare(b.severity));
  }

  add(path: string, position: SourcePosition, differences: readonly Difference[]): void {
    for (const { severity, message, cause = formatPosition(position) } of differences) {
      const key = JSON.stringify([cause, severity, message]);
      const change = this.byCause.get(key) ?? { severity, message, path, paths: [], position };
      if (change.paths.at(-1) !== path) change.paths.push(path);
      this.byCause.set(key, change);
    }
  }
}
