import { existsSync, readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";

// The source and the bundled command lie one folder below the package's root, and the built library two.
const PACKAGE_ROOT = new URL(existsSync(new URL("../package.json", import.meta.url)) ? ".." : "../..", import.meta.url);

/** The folder of the YANG modules that come with the package. */
export const BUNDLED_YANG = fileURLToPath(new URL("yang", PACKAGE_ROOT));

export function isBundledModule(file: string): boolean {
  return dirname(resolve(file)) === BUNDLED_YANG;
}

/** Files that tell one build of the package from another. The bundled command holds the whole compiler. */
export const PACKAGE_FILES = ["package.json", "dist/commands.cjs"].map((file) =>
  fileURLToPath(new URL(file, PACKAGE_ROOT)),
);

export function packageVersion(): string {
  return (JSON.parse(readFileSync(new URL("package.json", PACKAGE_ROOT), "utf8")) as { version: string }).version;
}
