import { dirname, resolve } from "node:path";
import { pathWithin } from "../files/repository.js";
import { findConfig, loadConfig } from "./config.js";
import { Notices } from "./notices.js";
import type { PayloadOptions } from "./payload-options.js";
import { Project } from "./project.js";

/** Gives each file the project file nearest to it, else that of the working folder. `config` names one for all. */
export class Projects {
  readonly notices: Notices;
  private readonly byFolder = new Map<string, Promise<Project>>();
  private readonly byConfig = new Map<string | undefined, Promise<Project>>();

  constructor(private readonly options: PayloadOptions) {
    this.notices = new Notices(options.onNotice);
  }

  of(file: string): Promise<Project> {
    return this.in(dirname(file));
  }

  in(folder: string): Promise<Project> {
    return cached(this.byFolder, folder, () => {
      const file = this.options.config ?? findConfig(folder) ?? findConfig(".");
      return cached(this.byConfig, file, async () => new Project(this.options, await loadConfig(file), this.notices));
    });
  }

  /** An unused waiver is a warning only if the whole project was checked: another of its files may need it. */
  async noteUnusedWaivers(used: ReadonlySet<object>, paths: readonly string[]): Promise<void> {
    for (const { config, isUsed } of await Promise.all(this.byConfig.values())) {
      if (!config?.waivers || !isUsed) continue;
      const isWhole = paths.length === 0 || paths.some((path) => pathWithin(resolve(path), config.file) !== undefined);
      const words = isWhole
        ? "warning: this waiver matches nothing"
        : "note: this waiver matches nothing in these files";
      for (const { line, column } of config.waivers.filter((waiver) => !used.has(waiver))) {
        this.notices.add(`${config.file}:${line}:${column}: ${words}`, isWhole);
      }
    }
  }
}

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = cache.get(key) ?? create();
  cache.set(key, value);
  return value;
}
