import { MAX_CHAIN } from "../limits.js";
import { fail, type Located } from "../model-error.js";

/** Works out each definition once, and refuses one that leads back to itself or down too long a chain. */
export class Memo<Key, Value> {
  private readonly done = new Map<Key, Value>();
  private readonly open: Key[] = [];

  constructor(
    private readonly noun: string,
    private readonly nameOf: (key: Key) => string,
    private readonly compute: (key: Key) => Value,
  ) {}

  isOpen(key: Key): boolean {
    return this.open.includes(key);
  }

  /** `reference` is where a fault is reported. */
  get(key: Key, reference: Located): Value {
    if (this.done.has(key)) return this.done.get(key) as Value;
    if (this.isOpen(key)) {
      const circle = [...this.open.slice(this.open.indexOf(key)), key];
      fail(reference, `circular ${this.noun}: ${circle.map(this.nameOf).join(" -> ")}`);
    }
    checkChain(this.open.length, this.noun, reference);
    this.open.push(key);
    const value = this.compute(key);
    this.open.pop();
    this.done.set(key, value);
    return value;
  }
}

export function checkChain(length: number, noun: string, reference: Located): void {
  if (length > MAX_CHAIN) fail(reference, `this ${noun} chain is longer than the limit of ${MAX_CHAIN}`);
}
