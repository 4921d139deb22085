import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The path of a file in the installed package, whether this code runs as modules or in the command's bundle. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("yangcast/package.json")), path);
}
