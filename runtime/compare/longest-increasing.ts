/**
 * The indexes of a longest increasing subsequence, in O(n log n). Undefined items take no part.
 * Given the old positions of a list's entries in their new order, these are the most entries that need not move.
 */
export function longestIncreasing(items: readonly (number | undefined)[]): Set<number> {
  /** For each length, the index of the smallest item that ends a subsequence so long. */
  const ends: number[] = [];
  const predecessors = new Int32Array(items.length);
  for (const [index, item] of items.entries()) {
    if (item === undefined) continue;
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (items[ends[middle]!]! < item) low = middle + 1;
      else high = middle;
    }
    predecessors[index] = ends[low - 1] ?? -1;
    ends[low] = index;
  }
  const indexes = new Set<number>();
  for (let index = ends.at(-1) ?? -1; index >= 0; index = predecessors[index]!) indexes.add(index);
  return indexes;
}
