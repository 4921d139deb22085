import { addressOctets, parsePrefix } from "../routes/addresses.js";
import { append, upsert } from "./collections.js";

/** The first `length` bits, as a map key. */
export function leadingBits(octets: Uint8Array, length: number): string {
  let key = "";
  for (let at = 0; 8 * at < length; at++) key += String.fromCharCode(octets[at]! >> Math.max(0, 8 * at + 8 - length));
  return key;
}

/** Finds the prefixes that contain an address, with one look-up for each length in use. */
export class PrefixIndex<Item> {
  private readonly byLength: [length: number, items: Map<string, Item[]>][];

  constructor(items: Iterable<Item>, prefixOf: (item: Item) => string) {
    const byLength = new Map<number, Map<string, Item[]>>();
    for (const item of items) {
      const prefix = parsePrefix(prefixOf(item));
      if (!prefix) continue;
      const ofLength = upsert(byLength, prefix.length, () => new Map<string, Item[]>());
      append(ofLength, leadingBits(prefix.octets, prefix.length), item);
    }
    this.byLength = [...byLength].sort(([a], [b]) => b - a);
  }

  /** The items of each such prefix, the longest prefix first. */
  covering(address: string): Item[][] {
    const octets = addressOctets(address);
    if (!octets) return [];
    return this.byLength.map(([length, items]) => items.get(leadingBits(octets, length))).filter((each) => !!each);
  }
}
