// The modules and deviations that cannot load. A pass over the model collects them, and the next goes without them.
import { catching, type Located, ModelError } from "../model-error.js";
import type { Statement } from "../parse/statement.js";
import type { ModelMessage } from "../schema.js";
import type { Missing } from "../sources/catalog.js";

/** The top statement of a module's file, or a `deviation`. */
export type Culprit = Statement;

export interface MissingReference extends Missing, Located {
  readonly kind: "module" | "submodule";
}

export interface Failure {
  readonly errors: ModelMessage[];
  readonly missing: MissingReference[];
  /** A module that it imports, and that has failed. */
  cause?: Culprit;
  /** The name of an excluded module whose nodes it needs. */
  needsExcluded?: string;
}

/** For an error that only follows from one that has been reported. */
export function failSilently(): never {
  throw new ModelError([]);
}

export class Failures {
  readonly byCulprit = new Map<Culprit, Failure>();
  /** Whether the pass has built on something that has since failed. */
  isPassSpoilt = false;

  /** While set, it takes the blame for everything. */
  private trial: Failure | undefined;

  has(culprit: Culprit): boolean {
    return this.byCulprit.has(culprit);
  }

  /** Marks it as failed. A deviation that has not been applied yet spoils nothing. */
  of(culprit: Culprit, spoilsPass: boolean = culprit.keyword !== "deviation"): Failure {
    if (this.trial) return this.trial;
    const failure = this.byCulprit.get(culprit) ?? { errors: [], missing: [] };
    if (spoilsPass && !this.has(culprit)) this.isPassSpoilt = true;
    this.byCulprit.set(culprit, failure);
    return failure;
  }

  blame(culprit: Culprit, error: unknown, spoilsPass?: boolean): void {
    if (!(error instanceof ModelError)) throw error;
    for (const message of error.messages) this.of(culprit, spoilsPass).errors.push(message);
  }

  /** The errors of work that nothing in the model depends on. Nobody is blamed for them. */
  errorsOfTrial(work: () => void): ModelMessage[] {
    const { errors } = (this.trial = { errors: [] as ModelMessage[], missing: [] });
    const result = catching(work);
    this.trial = undefined;
    return result instanceof ModelError ? [...errors, ...result.messages] : errors;
  }

  /** The result of `work`, or undefined if it fails. */
  attempt<Result>(culprit: Culprit, work: () => Result): Result | undefined {
    const result = catching(work);
    if (!(result instanceof ModelError)) return result;
    this.blame(culprit, result);
    return undefined;
  }
}
