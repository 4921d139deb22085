const PAGE_BITS = 8;
const PAGE_SIZE = 1 << PAGE_BITS;
const IN_PAGE = PAGE_SIZE - 1;
const EMPTY_PAGE: readonly undefined[] = Array.from({ length: PAGE_SIZE });

/**
 * A sparse array: one value for each destination that has any. It takes a quarter of a Map's memory and needs no
 * hashing. It comes in pages, so growing never copies it, and a stretch with no values takes no room.
 */
export class Column<Value> {
  size = 0;
  private readonly pages: ((Value | undefined)[] | undefined)[] = [];
  private readonly counts: number[] = [];

  get(index: number): Value | undefined {
    const page = index >>> PAGE_BITS;
    return page < this.pages.length ? this.pages[page]?.[index & IN_PAGE] : undefined;
  }

  /** `undefined` deletes the value. */
  set(index: number, value: Value | undefined): void {
    const { pages, counts } = this;
    const page = index >>> PAGE_BITS;
    const growth = Number(value !== undefined) - Number(this.get(index) !== undefined);
    if (value === undefined && growth === 0) return;
    while (pages.length <= page) {
      pages.push(undefined);
      counts.push(0);
    }
    (pages[page] ??= EMPTY_PAGE.slice())[index & IN_PAGE] = value;
    this.size += growth;
    if ((counts[page]! += growth) === 0) pages[page] = undefined;
  }

  values(): Value[] {
    const values: Value[] = [];
    for (const page of this.pages) for (const value of page ?? []) if (value !== undefined) values.push(value);
    return values;
  }

  /** The first index from `start` on that has a value. */
  nextUsed(start: number): number | undefined {
    for (let index = start; index >>> PAGE_BITS < this.pages.length; index++) {
      const values = this.pages[index >>> PAGE_BITS];
      if (!values) index |= IN_PAGE;
      else if (values[index & IN_PAGE] !== undefined) return index;
    }
    return undefined;
  }

  /** The first index from `start` on that has none. */
  nextFree(start: number): number {
    let index = start;
    for (; this.get(index) !== undefined; index++) if (this.counts[index >>> PAGE_BITS] === PAGE_SIZE) index |= IN_PAGE;
    return index;
  }

  /** It follows changes, so it may be drained slowly, and it ends even while the column keeps growing. */
  *indexes(): Generator<number, undefined> {
    const end = this.pages.length * PAGE_SIZE;
    for (let index = this.nextUsed(0); index !== undefined && index < end; index = this.nextUsed(index + 1))
      yield index;
  }
}
