// The modules in a `.jar` or `.zip`. Nothing is unpacked to disk.
import { createRequire } from "node:module";
import type { UnzipFileInfo } from "fflate";
import { MAX_ARCHIVE_BYTES, MAX_FILE_BYTES } from "../limits.js";
import { fail, ModelError, wholeOf } from "../model-error.js";
import { MODULE_FILE } from "./disk.js";
import { isSkippedFolder } from "./skipped.js";

/** Stands between the path of an archive and that of an entry, as in Java's `jar:` URLs. */
export const ENTRY_MARK = "!/";

/** The content of each module's entry, by its path. */
export function unpackModules(bytes: Uint8Array, archive: string): Map<string, Uint8Array> {
  // It takes longer to load than a small model does, so only a run with an archive loads it.
  const { unzipSync } = createRequire(import.meta.url)("fflate") as typeof import("fflate");
  let total = 0;
  const filter = ({ name, originalSize }: UnzipFileInfo): boolean => {
    if (!isModuleEntry(name)) return false;
    total += originalSize;
    if (originalSize <= MAX_FILE_BYTES && total <= MAX_ARCHIVE_BYTES) return true;
    return fail(wholeOf(archive + ENTRY_MARK + name), "unpacked, the modules are larger than the limit");
  };
  try {
    const entries = Object.entries(unzipSync(bytes, { filter })).sort(([a], [b]) => (a < b ? -1 : 1));
    return new Map(entries.map(([name, content]) => [archive + ENTRY_MARK + name, content]));
  } catch (error) {
    if (error instanceof ModelError) throw error;
    return fail(wholeOf(archive), `this is no zip archive that can be read: ${(error as Error).message}`);
  }
}

function isModuleEntry(path: string): boolean {
  const folders = path.split(/[/\\]/).filter((name) => name !== ".");
  return (
    MODULE_FILE.test(folders.pop() ?? "") && !folders.some((name, index) => isSkippedFolder(name, folders[index - 1]))
  );
}
