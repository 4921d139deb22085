import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { model } from "../../generated/model.js";
import type { ServedModule } from "../restconf/server/yang-library.js";
import { packageFile } from "./package-file.js";

export function bundledModules(): ServedModule[] {
  return model.spec.modules.map((module) => ({ ...module, text: () => readFile(fileOf(module.name), "utf8") }));
}

/** The two modules that define the IETF's common types come with yang-js. */
function fileOf(name: string): string {
  const own = packageFile(`yang/${name}.yang`);
  return existsSync(own) ? own : createRequire(import.meta.url).resolve(`yang-js/schema/${name}.yang`);
}
