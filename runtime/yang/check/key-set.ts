/** Unknown to a payload's author, who therefore cannot aim keys at one slot. */
const SEED = (Math.random() * 2 ** 32) | 0;
const MULTIPLIER = 0x9e3779b1;
/** No YANG value holds a NUL. */
const END_OF_LEAF = 0;

/**
 * The keys that a list has shown so far. A `Set` of joined strings is slow on a large table, mostly in the garbage
 * collector, so the characters are copied into one array and found through a table of hashes.
 */
export class KeySet {
  private characters = new Uint16Array(32);
  /** Where the key being written starts and ends. Zero marks a free slot, so no key starts there. */
  private start = 1;
  private end = 1;
  private hash = SEED;
  /** Pairs of a key's hash and its start. */
  private slots = new Int32Array(16);
  private count = 0;

  /** Adds one leaf's text to the key being written. */
  write(text: string): void {
    if (this.end + text.length >= this.characters.length) {
      const larger = new Uint16Array(2 * (this.end + text.length));
      larger.set(this.characters);
      this.characters = larger;
    }
    const { characters } = this;
    let { end, hash } = this;
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : END_OF_LEAF;
      characters[end++] = code;
      hash = Math.imul(hash ^ code, MULTIPLIER);
      hash ^= hash >>> 15;
    }
    this.end = end;
    this.hash = hash;
  }

  /** Ends the key being written, and says whether it is new. */
  finish(): boolean {
    const { hash, slots } = this;
    this.hash = SEED;
    let slot = (hash << 1) & (slots.length - 1);
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & (slots.length - 1)) {
      if (slots[slot] !== hash || !this.isSameAs(slots[slot + 1]!)) continue;
      this.end = this.start;
      return false;
    }
    slots[slot] = hash;
    slots[slot + 1] = this.start;
    this.start = this.end;
    if (++this.count * 4 > slots.length) this.spreadSlots();
    return true;
  }

  private isSameAs(other: number): boolean {
    const { characters, start, end } = this;
    return characters.subarray(start, end).every((code, at) => code === characters[other + at]);
  }

  private spreadSlots(): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * old.length));
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from]! << 1) & (slots.length - 1);
      while (slots[slot + 1] !== 0) slot = (slot + 2) & (slots.length - 1);
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
