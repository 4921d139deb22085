// Reads the pages of an lmdb file without lmdb, which crashes on damage. The layout is that of 64-bit little-endian
// machines. Nothing in the file is trusted.
import { fstatSync, readSync } from "node:fs";

export const LMDB_MAGIC = 0xbeefc0de;

const HEADER_SIZE = 24;
const NODE_HEADER_SIZE = 8;
const PAGE_SIZES = [4096, 8192, 16384, 32768, 65536];
const PageField = { NUMBER: 0, TRANSACTION: 8, FLAGS: 18, POINTERS_SIZE: 20 } as const;
const MetaField = { MAGIC: 24, PAGE_SIZE: 48, ROOT: 136, TRANSACTION: 152 } as const;
const PageFlag = { BRANCH: 1, LEAF: 2 } as const;
const NODE_IN_OVERFLOW = 1;

/** One of the two headers, each of which leads to the tree of one commit. */
interface Meta {
  readonly transaction: number;
  readonly root: number;
}

export interface TreePage {
  /** The commit that wrote it. */
  readonly transaction: number;
  /** Those of a branch. Each holds the keys from its own up to the next one's. */
  readonly children: readonly { readonly key: string; readonly page: number }[];
  /** Those of a leaf. */
  readonly entries: readonly { readonly key: string; readonly value: string }[];
  /** False if some of its nodes could not be read. */
  readonly isWhole: boolean;
}

export class PageReader {
  readonly count: number;
  private readonly pageSize: number;
  private readonly fileSize: number;

  constructor(private readonly descriptor: number) {
    this.fileSize = fstatSync(descriptor).size;
    const named = this.read(MetaField.PAGE_SIZE, 4)?.readUInt32LE();
    const isSecondHeader = (size: number): boolean =>
      this.read(size + MetaField.MAGIC, 4)?.readUInt32LE() === LMDB_MAGIC;
    this.pageSize = PAGE_SIZES.find((size) => size === named) ?? PAGE_SIZES.find(isSecondHeader) ?? PAGE_SIZES[0]!;
    this.count = Math.floor(this.fileSize / this.pageSize);
  }

  /** The headers that can be read, newest first. */
  metas(): Meta[] {
    const pages = [0, 1].map((number) => this.read(number * this.pageSize, MetaField.TRANSACTION + 8));
    return pages
      .flatMap((page) => (page?.readUInt32LE(MetaField.MAGIC) === LMDB_MAGIC ? [page] : []))
      .map((page) => ({ transaction: uint64(page, MetaField.TRANSACTION), root: uint64(page, MetaField.ROOT) }))
      .sort((a, b) => b.transaction - a.transaction);
  }

  /** Undefined unless it is a branch or a leaf. */
  treePage(number: number): TreePage | undefined {
    const page = this.read(number * this.pageSize, this.pageSize);
    if (!page || uint64(page, PageField.NUMBER) !== number) return undefined;
    const flags = page.readUInt16LE(PageField.FLAGS);
    const count = page.readUInt16LE(PageField.POINTERS_SIZE) >> 1;
    if (!(flags & (PageFlag.BRANCH | PageFlag.LEAF)) || HEADER_SIZE + 2 * count > page.length) return undefined;
    const children: { key: string; page: number }[] = [];
    const entries: { key: string; value: string }[] = [];
    for (let index = 0; index < count; index++) {
      const node = HEADER_SIZE + page.readUInt16LE(HEADER_SIZE + 2 * index);
      const keyStart = node + NODE_HEADER_SIZE;
      if (node < HEADER_SIZE + 2 * count || keyStart > page.length) continue;
      const keyEnd = keyStart + page.readUInt16LE(node + 6);
      const key = page.toString("utf8", keyStart, keyEnd);
      if (flags & PageFlag.BRANCH) children.push({ key, page: page.readUIntLE(node, 6) });
      else {
        const value = this.valueOf(page, node, keyEnd);
        if (value !== undefined && /^[!-~]+$/.test(key)) entries.push({ key, value });
      }
    }
    const isWhole = children.length + entries.length === count;
    return { transaction: uint64(page, PageField.TRANSACTION), children, entries, isWhole };
  }

  private valueOf(page: Buffer, node: number, start: number): string | undefined {
    const size = page.readUInt32LE(node);
    const isInOverflow = (page.readUInt16LE(node + 4) & NODE_IN_OVERFLOW) !== 0;
    if (start + (isInOverflow ? 8 : size) > page.length) return undefined;
    if (!isInOverflow) return page.toString("utf8", start, start + size);
    return this.read(uint64(page, start) * this.pageSize + HEADER_SIZE, size)?.toString();
  }

  private read(position: number, length: number): Buffer | undefined {
    if (position + length > this.fileSize) return undefined;
    try {
      const bytes = Buffer.alloc(length);
      return readSync(this.descriptor, bytes, { position }) === length ? bytes : undefined;
    } catch {
      // A bad sector is damage like any other.
      return undefined;
    }
  }
}

function uint64(page: Buffer, offset: number): number {
  return Number(page.readBigUInt64LE(offset));
}
