import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

// This file and the built command both lie one folder below the package's root.
const PACKAGE_ROOT = new URL("..", import.meta.url);

/** The folder of the YANG modules that come with the package. */
export const BUNDLED_YANG = fileURLToPath(new URL("yang", PACKAGE_ROOT));

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as { version: string }).version;
}
