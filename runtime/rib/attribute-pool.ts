import type { PackedAttributes } from "../bgp/messages.js";
import { type Metrics, metricsOf } from "./metrics.js";

/** The path attributes of any number of routes. */
export class AttributeSet {
  holders = 0;
  private known: Metrics | undefined;

  constructor(readonly raw: PackedAttributes) {}

  /** Worked out on first use: the only path to a destination never needs them. */
  get metrics(): Metrics {
    return (this.known ??= metricsOf(this.raw));
  }
}

/** Keeps one copy of each attribute set for as long as a table holds it. */
export class AttributePool {
  private readonly sets = new Map<PackedAttributes, AttributeSet>();

  get size(): number {
    return this.sets.size;
  }

  /** The set with these bytes. A new one joins the pool only when a table takes it. */
  intern(raw: PackedAttributes): AttributeSet {
    return this.sets.get(raw) ?? new AttributeSet(raw);
  }

  /** Counts one more holder, and gives the copy to hold. */
  retain(set: AttributeSet): AttributeSet {
    const pooled = set.holders > 0 ? set : (this.sets.get(set.raw) ?? set);
    if (pooled.holders++ === 0) this.sets.set(pooled.raw, pooled);
    return pooled;
  }

  release(set: AttributeSet): void {
    if (--set.holders === 0) this.sets.delete(set.raw);
  }
}
