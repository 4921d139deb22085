import { withDescriptor } from "./database.js";
import { PageReader } from "./pages.js";

export interface SalvagedEntry {
  readonly key: string;
  readonly value: string;
  /** It was found outside the tree of the last commit, so it may have been changed or deleted since. */
  readonly mayBeOutdated: boolean;
}

export interface Salvage {
  /** In key order. */
  readonly entries: SalvagedEntry[];
  /** If not, the tree that was read may be that of the commit before the last. */
  readonly hasBothHeaders: boolean;
}

/** The keys from `from` up to, but not including, `to`. */
interface KeyRange {
  readonly from: string;
  readonly to: string;
}

const ALL_KEYS: KeyRange = { from: "", to: "\uffff" };

/**
 * Follows the tree of the last commit as far as it can be read. lmdb leaves old copies of pages in the file, so other
 * pages are searched only for the keys of the parts that are lost, and the newest copy of a key wins.
 */
export function salvage(path: string): Salvage {
  return withDescriptor(path, (descriptor) => {
    const pages = new PageReader(descriptor);
    const metas = pages.metas();
    const { found, lost } = walkTree(pages, metas[0]?.root);
    for (const entry of searchPages(pages, lost)) if (!found.has(entry.key)) found.set(entry.key, entry);
    return {
      entries: [...found.values()].sort((a, b) => (a.key < b.key ? -1 : 1)),
      hasBothHeaders: metas.length === 2,
    };
  });
}

function walkTree(
  pages: PageReader,
  root: number | undefined,
): { found: Map<string, SalvagedEntry>; lost: KeyRange[] } {
  const found = new Map<string, SalvagedEntry>();
  const lost: KeyRange[] = [];
  // A map, so that a page which damage has made its own descendant is read once.
  const pending = new Map([[root, ALL_KEYS]]);
  for (const [number, range] of pending) {
    const page = number === undefined ? undefined : pages.treePage(number);
    if (!page?.isWhole) lost.push(range);
    for (const entry of page?.entries ?? []) found.set(entry.key, { ...entry, mayBeOutdated: false });
    page?.children.forEach(({ key, page: child }, index, children) => {
      const inner = { from: index === 0 ? range.from : key, to: children[index + 1]?.key ?? range.to };
      if (pending.has(child)) lost.push(inner);
      else pending.set(child, inner);
    });
  }
  return { found, lost };
}

function searchPages(pages: PageReader, ranges: readonly KeyRange[]): Iterable<SalvagedEntry> {
  const newest = new Map<string, SalvagedEntry & { transaction: number }>();
  for (let number = 2; number < pages.count && ranges.length > 0; number++) {
    const { entries = [], transaction = 0 } = pages.treePage(number) ?? {};
    for (const { key, value } of entries) {
      if (!ranges.some(({ from, to }) => from <= key && key < to)) continue;
      if (transaction >= (newest.get(key)?.transaction ?? 0)) {
        newest.set(key, { key, value, mayBeOutdated: true, transaction });
      }
    }
  }
  return newest.values();
}
