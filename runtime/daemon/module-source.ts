import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { ModuleSpec } from "../yang/schema.js";

const require = createRequire(import.meta.url);

/** The text of a bundled module. The two that define the IETF's common types come with yang-js. */
export function moduleSource({ name }: ModuleSpec): Promise<string> {
  const own = join(dirname(require.resolve("yangcast/package.json")), "yang", `${name}.yang`);
  return readFile(existsSync(own) ? own : require.resolve(`yang-js/schema/${name}.yang`), "utf8");
}
