import { fail, formatPosition, type Located } from "../model-error.js";
import type { ModelWarning } from "../schema.js";

export class Warnings {
  private readonly byPlace = new Map<string, ModelWarning>();

  constructor(readonly strict: boolean) {}

  get messages(): ModelWarning[] {
    return [...this.byPlace.values()];
  }

  warn({ position }: Located, message: string): void {
    this.add({ position, message });
  }

  warnOfRule({ position }: Located, message: string): void {
    this.add({ position, message, defeatsRule: true });
  }

  /** A breach of the standard that we can work with: an error when strict, else a warning that says what we do. */
  tolerate(place: Located, breach: string, outcome: string): void {
    if (this.strict) fail(place, breach);
    this.warn(place, `${breach}; ${outcome}`);
  }

  /** The same for a breach that costs a rule. */
  dropRule(place: Located, breach: string, outcome: string): void {
    if (this.strict) fail(place, breach);
    this.warnOfRule(place, `${breach}; ${outcome}`);
  }

  /** The same for a breach that leaves the module meaning just what it says. */
  overlook(place: Located, breach: string, harmlessForm: string): void {
    if (this.strict) fail(place, breach);
    this.add({ position: place.position, message: breach, harmlessForm });
  }

  /** Once per statement, however often its grouping is used. */
  private add(warning: ModelWarning): void {
    this.byPlace.set(`${formatPosition(warning.position)} ${warning.message}`, warning);
  }
}
