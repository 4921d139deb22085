import { MAX_CHAIN } from "../limits.js";
import { catching, fail, type Located, ModelError } from "../model-error.js";

/** Works out each definition once, and refuses one that leads back to itself or down too long a chain. */
export class Memo<Key, Value> {
  /** An error is kept as well, so that all who depend on it report the same one. */
  private readonly done = new Map<Key, Value | ModelError>();
  private readonly open: Key[] = [];

  constructor(
    private readonly noun: string,
    private readonly nameOf: (key: Key) => string,
    private readonly compute: (key: Key) => Value,
  ) {}

  isOpen(key: Key): boolean {
    return this.open.includes(key);
  }

  /** `reference` is where an error is reported. */
  get(key: Key, reference: Located): Value {
    const value = this.done.get(key) ?? (this.done.has(key) ? (undefined as Value) : this.work(key, reference));
    if (value instanceof ModelError) throw value;
    return value;
  }

  private work(key: Key, reference: Located): Value | ModelError {
    if (this.isOpen(key)) {
      const circle = [...this.open.slice(this.open.indexOf(key)), key];
      fail(reference, `circular ${this.noun}: ${circle.map(this.nameOf).join(" -> ")}`);
    }
    checkChain(this.open.length, this.noun, reference);
    this.open.push(key);
    const value = catching(() => this.compute(key));
    this.open.pop();
    this.done.set(key, value);
    return value;
  }
}

export function checkChain(length: number, noun: string, reference: Located): void {
  if (length > MAX_CHAIN) fail(reference, `this ${noun} chain is longer than the limit of ${MAX_CHAIN}`);
}

/** Values kept under two keys. */
export class PairMap<First, Second, Value> {
  private readonly maps = new Map<First, Map<Second, Value>>();

  get(first: First, second: Second): Value | undefined {
    return this.maps.get(first)?.get(second);
  }

  set(first: First, second: Second, value: Value): Value {
    const map = this.maps.get(first);
    if (map) map.set(second, value);
    else this.maps.set(first, new Map([[second, value]]));
    return value;
  }
}
