import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import type { Config } from "./settings.js";

const CONFIG_NAME = "yangcast.json";

/** The nearest project file in or above a folder, going no higher than the top of its repository. */
export function findConfig(start: string): string | undefined {
  for (let folder = resolve(start); ; folder = dirname(folder)) {
    const file = join(folder, CONFIG_NAME);
    if (existsSync(file)) return relative(".", file);
    if (folder === dirname(folder) || existsSync(join(folder, ".git"))) return undefined;
  }
}

/** Reads the given project file, or else the one nearest to the working folder, if there is one. */
export async function loadConfig(file: string | undefined = findConfig(".")): Promise<Config | undefined> {
  if (file === undefined) return undefined;
  const { readConfig } = await import("./read.js");
  return readConfig(file);
}
