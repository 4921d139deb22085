import { fail, formatPosition, type Located } from "../model-error.js";
import type { ModelMessage } from "../schema.js";

export class Warnings {
  private readonly byPlace = new Map<string, ModelMessage>();

  constructor(readonly strict: boolean) {}

  get messages(): ModelMessage[] {
    return [...this.byPlace.values()];
  }

  /** Once per statement, however often its grouping is used. */
  warn({ position }: Located, message: string): void {
    this.byPlace.set(`${formatPosition(position)} ${message}`, { position, message });
  }

  /** A breach of the standard that we can work with: an error when strict, else a warning that says what we do. */
  tolerate(place: Located, breach: string, outcome?: string): void {
    if (this.strict) fail(place, breach);
    this.warn(place, outcome === undefined ? breach : `${breach}; ${outcome}`);
  }
}
