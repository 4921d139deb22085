import { resolve } from "node:path";
import { printable } from "../../runtime/yang/text.js";
import { reviewWith, type Waiver } from "../reports/waivers.js";
import { UsageError } from "../usage-error.js";
import type { CheckContext } from "./context.js";
import { type Device, devicesNamedIn, mountsOf } from "./devices.js";
import { matchesGlobs } from "./globs.js";
import { loadProjectModel, type ProjectModel } from "./model.js";
import type { Notices } from "./notices.js";
import type { PayloadOptions } from "./payload-options.js";
import { BUNDLED_SOURCE, type Config, type Destination } from "./settings.js";

const SKIPPING = { nodes: "skip", modules: "skip-modules" } as const;

/** The options of a run, over the settings of one project file. */
export class Project {
  /** The project's own model has no device. */
  private readonly models = new Map<Device | undefined, Promise<ProjectModel>>();
  private readonly devices: readonly Device[];
  private readonly folder: string;

  constructor(
    private readonly options: PayloadOptions,
    readonly config: Config | undefined,
    private readonly notices: Notices,
  ) {
    this.folder = config?.folder ?? ".";
    this.devices = Array.from(config?.devices ?? [], ([pattern, settings]) => ({ pattern, settings }));
  }

  /** Whether a file has been checked with it. */
  get isUsed(): boolean {
    return this.models.size > 0;
  }

  /**
   * `inputBytes` is the size of the whole run, which tells whether compiling faster checks will pay.
   * `checksRoutes` adds the rules for MVPN routes that YANG cannot express.
   */
  async contextFor(
    file: string,
    { inputBytes, checksRoutes }: { inputBytes: number; checksRoutes?: boolean },
  ): Promise<CheckContext> {
    const { options, config, devices } = this;
    const waivers = await this.waiversFor(file);
    const sources = options.yang ?? config?.sources ?? [];
    const isBundled = sources.length === 0 || sources.includes(BUNDLED_SOURCE);
    const settings = {
      strict: options.strict ?? config?.strict ?? false,
      unknown: config?.allowUnknown && SKIPPING[config.allowUnknown],
      review: waivers.length > 0 ? reviewWith(waivers) : undefined,
      overrides: new Map(Object.entries(options.variables ?? {})),
      defaults: config?.variables ?? new Map<string, string>(),
    };
    const contextOf = async (own: ProjectModel, mounted: ReadonlyMap<Device, ProjectModel>): Promise<CheckContext> => {
      await this.notices.addWarningsOf(own);
      for (const [{ pattern }, model] of mounted) await this.notices.addWarningsOf(model, pattern);
      const hasRoutes = checksRoutes && own.model.modules.has("bgp-mvpn");
      return {
        ...settings,
        model: own.model,
        mounts: mountsOf(devices, mounted, own.model, isBundled),
        rules: hasRoutes ? (await import("../../runtime/bgp/route-rules.js")).routeRules : undefined,
        including: async (text) => {
          const extended = new Map(mounted);
          for (const device of new Set([...mounted.keys(), ...devicesNamedIn(text, devices)])) {
            extended.set(device, await (mounted.get(device) ?? (await this.load(device, inputBytes))).including(text));
          }
          return contextOf(await own.including(text), extended);
        },
      };
    };
    return contextOf(await this.load(undefined, inputBytes), new Map());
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

  async ignores(path: string): Promise<boolean> {
    const { out, ignore, yangLibrary } = this.config ?? {};
    const libraries = [
      this.options.yangLibrary,
      yangLibrary,
      ...this.devices.map(({ settings }) => settings.yangLibrary),
    ];
    if ([out, ...libraries].some((own) => own !== undefined && resolve(own) === resolve(path))) return true;
    return ignore !== undefined && matchesGlobs(ignore, this.folder, path);
  }

  /** Loads each model once. The options that choose modules apply to the project's own model only. */
  private load(device: Device | undefined, inputBytes: number): Promise<ProjectModel> {
    const { options, config, models } = this;
    const { cache, onProgress, strict = config?.strict } = options;
    const loaded =
      models.get(device) ??
      loadProjectModel(device ? { cache, onProgress, strict } : options, device?.settings ?? config, inputBytes);
    models.set(device, loaded);
    return loaded;
  }

  private async ruleFor(file: string): Promise<Destination | undefined> {
    const matching = [];
    for (const rule of this.config?.payloads ?? []) {
      if (!(await matchesGlobs(rule.files, this.folder, file))) continue;
      matching.push(rule);
      if (rule.url !== undefined) break;
    }
    const hidden = matching.slice(1).find(({ url }) => url !== undefined);
    if (hidden) {
      const entry = `the payloads entry for ${printable(hidden.files.join(", "))}`;
      const words = `${entry} gives no URL to files that an earlier entry matches; put it first`;
      this.notices.add(`${this.config!.file}: note: ${words}`, false);
    }
    return matching[0];
  }

  private async waiversFor(file: string): Promise<Waiver[]> {
    const waivers: Waiver[] = [];
    for (const waiver of this.config?.waivers ?? []) {
      if (!waiver.files || (await matchesGlobs(waiver.files, this.folder, file))) waivers.push(waiver);
    }
    return waivers;
  }
}
