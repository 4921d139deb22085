import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";

/** The top of the Git repository that holds a folder. */
export function repositoryRoot(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    if (existsSync(join(folder, ".git"))) return folder;
    if (folder === dirname(folder)) return undefined;
  }
}

/** The path of a file from a folder, if the file is inside it. */
export function pathWithin(folder: string | undefined, file: string): string | undefined {
  if (!folder || file === "-") return undefined;
  const path = relative(folder, resolve(file));
  return path.split(sep)[0] === ".." || isAbsolute(path) ? undefined : path;
}
