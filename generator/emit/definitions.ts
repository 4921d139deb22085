import { localName } from "./names.js";

/** Values that are emitted once each, under a readable name, in the order in which they were first added. */
export class Definitions<Value> {
  readonly values = new Map<string, Value>();
  readonly #names = new Map<string, string>();
  readonly #uses = new Map<string, number>();

  /** The name of `value`. A new value is named after `hint`, with `suffix` and, if that name is taken, a number. */
  add(value: Value, hint: string, suffix: string): string {
    const key = typeof value === "string" ? value : JSON.stringify(value);
    const known = this.#names.get(key);
    if (known !== undefined) return known;
    const base = localName(hint) + suffix;
    const use = (this.#uses.get(base) ?? 0) + 1;
    const name = use === 1 ? base : `${base}${use}`;
    this.#uses.set(base, use);
    this.#names.set(key, name);
    this.values.set(name, value);
    return name;
  }
}
