import { resolve } from "node:path";
import type { NodeRule } from "../../runtime/yang/payloads.js";
import type { Model } from "../../runtime/yang/schema.js";
import { printable } from "../../runtime/yang/text.js";
import type { Variables } from "../templates/substitution.js";
import { UsageError } from "../usage-error.js";
import { matchesGlobs } from "./globs.js";
import { loadModel } from "./model.js";
import type { Notices } from "./notices.js";
import type { PayloadOptions } from "./payload-options.js";
import { type Config, type Destination } from "./settings.js";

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

/** The options of a run, over the settings of one project file. */
export class Project {
  private context?: Promise<CheckContext>;

  constructor(
    private readonly options: PayloadOptions,
    readonly config: Config | undefined,
    readonly notices: Notices,
  ) {}

  /** Whether a file has been checked with it. */
  get isUsed(): boolean {
    return this.context !== undefined;
  }

  /** Loads the model, once. `inputBytes` tells whether compiling faster checks will pay. */
  load(inputBytes: number): Promise<CheckContext> {
    const { options, config } = this;
    this.context ??= loadModel(options, config, inputBytes).then((model) => ({
      model,
      strict: options.strict ?? config?.strict ?? false,
      overrides: new Map(Object.entries(options.variables ?? {})),
      defaults: config?.variables ?? new Map(),
    }));
    return this.context;
  }

  async destinationOf(file: string): Promise<Destination> {
    const { options } = this;
    const rule = options.url === undefined ? await this.ruleFor(file) : undefined;
    const url = options.url ?? rule?.url;
    if (options.method && url === undefined) {
      throw new UsageError(`--method needs --url, or a url for ${printable(file)} in the project file`);
    }
    return { url, method: options.method ?? rule?.method, type: options.type ?? rule?.type };
  }

  private async ruleFor(file: string): Promise<Destination | undefined> {
    for (const rule of this.config?.payloads ?? []) if (await matchesGlobs(rule.files, this.folder, file)) return rule;
    return undefined;
  }

  private get folder(): string {
    return this.config?.folder ?? ".";
  }

  async ignores(path: string): Promise<boolean> {
    const { out, ignore } = this.config ?? {};
    if (out !== undefined && resolve(out) === resolve(path)) return true;
    return ignore !== undefined && matchesGlobs(ignore, this.folder, path);
  }
}
