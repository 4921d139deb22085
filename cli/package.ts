import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const MANIFEST = createRequire(import.meta.url).resolve("yangcast/package.json");

/** The folder of the YANG modules that come with the package. */
export const BUNDLED_YANG = join(dirname(MANIFEST), "yang");

export function packageVersion(): string {
  return (JSON.parse(readFileSync(MANIFEST, "utf8")) as { version: string }).version;
}
