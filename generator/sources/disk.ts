// Every look at the file system that a model depends on goes through here, so that the cache can repeat it.
import { type Dirent, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { join } from "node:path";
import { MAX_ARCHIVE_BYTES, MAX_FILE_BYTES } from "../limits.js";
import { fail, wholeOf } from "../model-error.js";

/** The modules, archives and folders in a folder, sorted by name. */
export interface Listing {
  readonly files: readonly string[];
  readonly folders: readonly string[];
}

export interface Observer {
  /** Only whether something is there, and whether it is a folder, has mattered. */
  sawStatus(path: string, stats: Stats | undefined): void;
  /** `stats` are from just before. `content` is undefined if it could not be read. */
  sawContent(path: string, stats: Stats | undefined, content: Uint8Array | Listing | undefined): void;
}

export const MODULE_FILE = /^[^.].*\.yang$/i;
export const ARCHIVE_FILE = /\.(?:jar|zip)$/i;

const REASONS = new Map([
  ["ENOENT", "no such file or folder"],
  ["ENOTDIR", "not a folder"],
  ["EACCES", "permission denied"],
]);

export function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export class Disk {
  constructor(private readonly observer?: Observer) {}

  /** Undefined if nothing is there. */
  status(path: string): Stats | undefined {
    const stats = statusOf(path);
    this.observer?.sawStatus(path, stats);
    return stats;
  }

  list(folder: string): Listing {
    return this.look(folder, () => readListing(folder));
  }

  read(path: string): Uint8Array {
    return this.look(path, ({ size }) => {
      const [limit, noun] = ARCHIVE_FILE.test(path) ? [MAX_ARCHIVE_BYTES, "an archive"] : [MAX_FILE_BYTES, "a module"];
      if (size > limit) throw new Error(`the file is larger than the limit of ${limit / 2 ** 20} MiB for ${noun}`);
      return readFileSync(path);
    });
  }

  private look<Content extends Uint8Array | Listing>(path: string, get: (stats: Stats) => Content): Content {
    let stats: Stats | undefined;
    let content: Content | undefined;
    try {
      stats = statSync(path);
      return (content = get(stats));
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      return fail(wholeOf(path), REASONS.get(code) ?? message);
    } finally {
      this.observer?.sawContent(path, stats, content);
    }
  }
}

function readListing(folder: string): Listing {
  const isFolder = (entry: Dirent): boolean =>
    entry.isSymbolicLink() ? statusOf(join(folder, entry.name))?.isDirectory() === true : entry.isDirectory();
  const listing = { files: [] as string[], folders: [] as string[] };
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    // Reading a pipe or a device could take for ever.
    if (!entry.isFile() && !entry.isDirectory() && !entry.isSymbolicLink()) continue;
    if (isFolder(entry)) listing.folders.push(entry.name);
    else if (MODULE_FILE.test(entry.name) || ARCHIVE_FILE.test(entry.name)) listing.files.push(entry.name);
  }
  return { files: listing.files.sort(), folders: listing.folders.sort() };
}
