import type { MvpnRoute } from "../bgp/model.js";
import type { AttributePool, AttributeSet } from "./attribute-pool.js";
import type { LocRib } from "./loc-rib.js";
import { routeOf, slotOf, splitSlot } from "./path.js";
import { BaseTable } from "./route-table.js";

/** What one peer has been sent in one family. A route has the key that it has in the Loc-RIB. */
export class AdjRibOut extends BaseTable {
  private readonly sent = new Map<string, AttributeSet>();

  constructor(
    private readonly pool: AttributePool,
    private readonly locRib: LocRib,
  ) {
    super();
  }

  get size(): number {
    return this.sent.size;
  }

  get(routeKey: string, pathId = 0): MvpnRoute | undefined {
    const nlri = this.locRib.listedAs(routeKey, pathId)?.nlri ?? routeKey;
    const attributes = this.attributesOf(nlri, pathId);
    if (!attributes || this.keyOf(nlri, pathId) !== routeKey) return undefined;
    return routeOf({ nlri, pathId, attributes }, routeKey);
  }

  *[Symbol.iterator](): Generator<MvpnRoute> {
    const slots = [...this.sent.keys()];
    const sets = [...this.sent.values()];
    for (const [index, slot] of slots.entries()) {
      const [nlri, pathId] = splitSlot(slot);
      yield routeOf({ nlri, pathId, attributes: sets[index]! }, this.keyOf(nlri, pathId));
    }
  }

  attributesOf(nlri: string, pathId: number): AttributeSet | undefined {
    return this.sent.get(slotOf(nlri, pathId));
  }

  set(nlri: string, pathId: number, attributes: AttributeSet): void {
    const slot = slotOf(nlri, pathId);
    const old = this.sent.get(slot);
    this.sent.set(slot, this.pool.retain(attributes));
    if (old) this.pool.release(old);
  }

  delete(nlri: string, pathId: number): boolean {
    const slot = slotOf(nlri, pathId);
    const old = this.sent.get(slot);
    if (old) this.pool.release(old);
    return this.sent.delete(slot);
  }

  clear(): void {
    for (const attributes of this.sent.values()) this.pool.release(attributes);
    this.sent.clear();
  }

  private keyOf(nlri: string, pathId: number): string {
    const best = this.locRib.best(nlri);
    return best?.pathId === pathId ? this.locRib.keyOf(best) : nlri;
  }
}
