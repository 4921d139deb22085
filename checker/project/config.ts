import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";

const CONFIG_NAME = "yangcast.json";
/** Stands for the package's own modules wherever a source or search path is expected. */
export const BUNDLED_SOURCE = "@bundled";
export const WRITE_METHODS = ["POST", "PUT", "PATCH"] as const;
export const BODY_METHODS = ["GET", ...WRITE_METHODS] as const;
export const PAYLOAD_TYPES = ["config", "data"] as const;

/** Where a payload goes, and so how it is checked. */
export interface Destination {
  readonly url?: string;
  readonly method?: (typeof BODY_METHODS)[number];
  readonly type?: (typeof PAYLOAD_TYPES)[number];
}

export interface PayloadRule extends Destination {
  /** Globs, relative to the project's folder. */
  readonly files: readonly string[];
}

/** A project file. Its paths have been made relative to the working folder. */
export interface Config {
  readonly file: string;
  readonly folder: string;
  readonly sources?: readonly string[];
  readonly searchPaths?: readonly string[];
  readonly features?: readonly string[];
  readonly strict?: boolean;
  readonly out?: string;
  readonly payloads?: readonly PayloadRule[];
  readonly ignore?: readonly string[];
  readonly variables?: ReadonlyMap<string, string>;
}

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
