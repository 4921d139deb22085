/**
 * A list of `count` items, made in order. Pushing onto a short list reserves room for 17 items, which for the usual one
 * to four was a third of the memory that a decoded route took.
 */
export function listOf<From, Item>(count: number, from: From, read: (from: From) => Item): Item[] {
  switch (count) {
    case 1:
      return [read(from)];
    case 2:
      return [read(from), read(from)];
    case 3:
      return [read(from), read(from), read(from)];
    case 4:
      return [read(from), read(from), read(from), read(from)];
    default: {
      const items: Item[] = [];
      while (items.length < count) items.push(read(from));
      return items;
    }
  }
}
