import type { LoadedModel } from "../../generator/load-model.js";
import { type CompileOptions, sourcesOf } from "../../generator/options.js";
import { BUNDLED_YANG } from "../../generator/package.js";
import { UsageError } from "../usage-error.js";
import type { CompileFlags, ModelFlags } from "./model-options.js";
import { BUNDLED_SOURCE, type ModelSettings } from "./settings.js";

/** Below this many bytes of input, loading ajv takes longer than it saves. */
const COMPILED_CHECKS_PAY_FROM = 4 << 20;

type ProjectSettings = ModelSettings & { readonly strict?: boolean };

export interface CompileSettings extends CompileOptions {
  readonly searchPaths: readonly string[];
  readonly strict: boolean;
}

/** The bundled model has no `sources`, since it is not compiled. */
export interface ProjectModel extends Pick<LoadedModel, "model" | "warnings">, Partial<Pick<LoadedModel, "sources">> {
  including(payload: Uint8Array | string): Promise<ProjectModel>;
}

/** What to compile. The command line wins over the project file; `sources` is empty if neither names any. */
export function compileSettings(
  sources: readonly string[],
  flags: CompileFlags,
  config?: ProjectSettings,
): CompileSettings {
  const locate = (path: string): string => (path === BUNDLED_SOURCE ? BUNDLED_YANG : path);
  // The project's library describes the project's sources, and no others.
  const yangLibrary = flags.yangLibrary ?? (sources.length === 0 ? config?.yangLibrary : undefined);
  const named = sources.length > 0 ? sources : (config?.sources ?? []);
  return {
    sources: sourcesOf({ sources: named.map(locate), yangLibrary }),
    searchPaths: [...(flags.searchPath ?? []), ...(config?.searchPaths ?? [])].map(locate),
    features: flags.features ?? config?.features,
    exclude: [...(flags.exclude ?? []), ...(config?.exclude ?? [])],
    yangLibrary,
    strict: flags.strict ?? config?.strict ?? false,
  };
}

/** The model that the flags or the project file name, else the bundled one. */
export async function loadProjectModel(
  flags: ModelFlags,
  config?: ProjectSettings,
  inputBytes: number = 0,
): Promise<ProjectModel> {
  let settings = compileSettings(flags.yang ?? [], flags, config);
  if (settings.sources.length === 0) {
    if (flags.searchPath) throw new UsageError("-p only finds imports: name the modules to use with --yang");
    if (!settings.features && !settings.exclude?.length) return bundledModel();
    // The bundled modules keep OpenDaylight's keyless lists, so they never compile strictly.
    settings = { ...settings, sources: [BUNDLED_YANG], strict: false };
  }
  const { loadModel } = await import("../../generator/load-model.js");
  const { cache, onProgress } = flags;
  return loadModel({ ...settings, cache, onProgress, largeInput: inputBytes >= COMPILED_CHECKS_PAY_FROM });
}

async function bundledModel(): Promise<ProjectModel> {
  const { model } = await import("../../generated/model.js");
  const bundled: ProjectModel = { model, warnings: [], including: async () => bundled };
  return bundled;
}
