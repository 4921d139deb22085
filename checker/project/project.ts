import { dirname, relative, resolve, sep } from "node:path";
import type { NodeRule } from "../../runtime/yang/payloads.js";
import type { Model } from "../../runtime/yang/schema.js";
import { printable } from "../../runtime/yang/text.js";
import type { Variables } from "../templates/substitution.js";
import { UsageError } from "../usage-error.js";
import { type Config, type Destination, findConfig, loadConfig } from "./config.js";
import { loadModel } from "./model.js";
import type { PayloadFlags } from "./payload-options.js";

/** What every check of a project's files needs. */
export interface CheckContext {
  readonly model: Model;
  readonly strict: boolean;
  /** What `validate` checks beyond YANG. */
  readonly rules?: readonly NodeRule[];
  /** From `--var`; they win over a request file's own. */
  readonly overrides: Variables;
  /** From the project file; a request file's own win over them. */
  readonly defaults: Variables;
}

/** The flags of a run, over the settings of one project file. */
export class Project {
  private context?: Promise<CheckContext>;
  private readonly matchers = new Map<readonly string[], (path: string) => boolean>();

  constructor(
    private readonly flags: PayloadFlags,
    readonly config: Config | undefined,
  ) {}

  /** Loads the model, once. `inputBytes` tells whether compiling faster checks will pay. */
  load(inputBytes: number): Promise<CheckContext> {
    const { flags, config } = this;
    this.context ??= loadModel(flags, config, inputBytes).then((model) => ({
      model,
      strict: flags.strict ?? config?.strict ?? false,
      overrides: flags.var ?? new Map(),
      defaults: config?.variables ?? new Map(),
    }));
    return this.context;
  }

  async destinationOf(file: string): Promise<Destination> {
    const { flags } = this;
    const rule = flags.url === undefined ? await this.ruleFor(file) : undefined;
    const url = flags.url ?? rule?.url;
    if (flags.method && url === undefined) {
      throw new UsageError(`--method needs --url, or a url for ${printable(file)} in the project file`);
    }
    return { url, method: flags.method ?? rule?.method, type: flags.type ?? rule?.type };
  }

  private async ruleFor(file: string): Promise<Destination | undefined> {
    for (const rule of this.config?.payloads ?? []) if (await this.matches(rule.files, file)) return rule;
    return undefined;
  }

  async ignores(path: string): Promise<boolean> {
    const { out, ignore } = this.config ?? {};
    if (out !== undefined && resolve(out) === resolve(path)) return true;
    return ignore !== undefined && this.matches(ignore, path);
  }

  /** A glob that matches a folder matches all that is in it. */
  private async matches(globs: readonly string[], path: string): Promise<boolean> {
    let matcher = this.matchers.get(globs);
    if (!matcher) {
      const { default: picomatch } = await import("picomatch");
      const patterns = globs.flatMap((glob) => [glob, `${glob.replace(/\/$/, "")}/**`]);
      matcher = picomatch(patterns, { dot: true });
      this.matchers.set(globs, matcher);
    }
    return matcher(relative(this.config?.folder ?? ".", path).replaceAll(sep, "/"));
  }
}

/** Gives each file the project file nearest to it, else that of the working folder. `--config` names one for all. */
export class Projects {
  private readonly byFolder = new Map<string, Promise<Project>>();
  private readonly byConfig = new Map<string | undefined, Promise<Project>>();

  constructor(private readonly flags: PayloadFlags) {}

  of(file: string): Promise<Project> {
    return this.in(dirname(file));
  }

  in(folder: string): Promise<Project> {
    return cached(this.byFolder, folder, () => {
      const file = this.flags.config ?? findConfig(folder) ?? findConfig(".");
      return cached(this.byConfig, file, async () => new Project(this.flags, await loadConfig(file)));
    });
  }
}

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, create: () => Value): Value {
  const value = cache.get(key) ?? create();
  cache.set(key, value);
  return value;
}
