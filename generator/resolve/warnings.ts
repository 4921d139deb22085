import { catching, formatPosition, type Located, ModelError } from "../model-error.js";
import type { ModelMessage, ModelWarning } from "../schema.js";
import { SLIPS, type Slip, type SlipName } from "../slips.js";

export function keyOfMessage({ position, message }: ModelMessage): string {
  return `${formatPosition(position)} ${message}`;
}

export class Warnings {
  /** The slips, when compiling strictly. */
  readonly refusals: ModelMessage[] = [];
  /** How often a slip has been reported. */
  slipCount = 0;
  /** Once per statement, however often its grouping is used. */
  private readonly byPlace = new Map<string, ModelWarning>();

  constructor(readonly strict: boolean) {}

  get messages(): ModelWarning[] {
    return [...this.byPlace.values()];
  }

  warn(kind: ModelWarning["kind"], { position }: Located, message: string, form?: string): void {
    this.byPlace.set(keyOfMessage({ position, message }), { kind, position, message, ...(form && { form }) });
  }

  /** Even when strict the caller goes on as the slip's row says, so that one run finds every error. */
  tolerate(name: SlipName, place: Located, breach: string): void {
    const { kind, form, rule, outcome }: Slip = SLIPS[name];
    const message = `${breach} (${rule})`;
    this.slipCount++;
    if (this.strict) this.refusals.push({ position: place.position, message });
    else this.warn(kind, place, outcome === undefined ? message : `${message}; ${outcome}`, form);
  }

  /** The result of `work`. If it fails, that is tolerated as a slip. */
  excusing<Result>(name: SlipName, work: () => Result): Result | undefined {
    const result = catching(work);
    if (!(result instanceof ModelError)) return result;
    for (const error of result.messages) this.tolerate(name, error, error.message);
    return undefined;
  }
}
