import type { Column } from "./column.js";

const FEWEST_SLOTS = 16;
/** Unknown to peers, so that none can choose NLRIs that all fall into one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;

export function hashOf(nlri: string): number {
  let hash = SEED;
  for (let at = 0; at < nlri.length; at++) {
    hash = Math.imul(hash ^ nlri.charCodeAt(at), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/**
 * Finds an NLRI's place in a column: a hash table with linear probing. A Map must read its keys to search or to grow,
 * and in a large table each of those reads misses the processor's cache. This keeps each hash beside its place.
 */
export class NlriIndex {
  private size = 0;
  /** Pairs of a hash and a place plus one. A slot whose second number is 0 is empty. */
  private slots = new Int32Array(2 * FEWEST_SLOTS);

  constructor(private readonly nlris: Column<string>) {}

  find(nlri: string, hash: number): number | undefined {
    const entry = this.slots[this.slotOf(nlri, hash) + 1]!;
    return entry === 0 ? undefined : entry - 1;
  }

  /** The NLRI must be new. */
  add(hash: number, place: number): void {
    if (4 * ++this.size > this.slots.length) this.resize(2 * this.slots.length);
    this.insert(hash, place + 1);
  }

  /** The NLRI must still be in the column. */
  delete(nlri: string): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let gap = this.slotOf(nlri, hashOf(nlri));
    // Each later entry that a search would no longer reach moves into the gap.
    for (let at = (gap + 2) & mask; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (((at - (slots[at]! << 1)) & mask) < ((at - gap) & mask)) continue;
      slots[gap] = slots[at]!;
      slots[gap + 1] = slots[at + 1]!;
      gap = at;
    }
    slots[gap + 1] = 0;
    if (32 * --this.size < slots.length && slots.length > 2 * FEWEST_SLOTS) this.resize(slots.length / 2);
  }

  /** The slot that has the NLRI, or else the empty one that ends the search. */
  private slotOf(nlri: string, hash: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0 && (slots[at] !== hash || this.nlris.get(slots[at + 1]! - 1) !== nlri))
      at = (at + 2) & mask;
    return at;
  }

  private insert(hash: number, entry: number): void {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0) at = (at + 2) & mask;
    slots[at] = hash;
    slots[at + 1] = entry;
  }

  private resize(length: number): void {
    const old = this.slots;
    this.slots = new Int32Array(length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.insert(old[at]!, old[at + 1]!);
  }
}
