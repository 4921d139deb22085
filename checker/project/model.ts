import { BUNDLED_YANG } from "../../generator/package.js";
import type { Model } from "../../runtime/yang/schema.js";
import { UsageError } from "../usage-error.js";
import { BUNDLED_SOURCE, type Config } from "./config.js";
import type { CompileFlags, ModelFlags } from "./model-options.js";

/** Below this many bytes of input, loading ajv takes longer than it saves. */
const COMPILED_CHECKS_PAY_FROM = 4 << 20;
/** OpenDaylight's modules have many, which would bury the report. */
const MOST_RULES_LISTED = 3;

export interface CompileSettings {
  readonly sources: string[];
  readonly searchPaths: string[];
  readonly features: string[] | undefined;
  readonly strict: boolean;
}

/** What to compile. The command line wins over the project file; `sources` is empty if neither names any. */
export function compileSettings(sources: readonly string[], flags: CompileFlags, config?: Config): CompileSettings {
  const locate = (path: string): string => (path === BUNDLED_SOURCE ? BUNDLED_YANG : path);
  const features = flags.features ?? config?.features;
  return {
    sources: (sources.length > 0 ? sources : (config?.sources ?? [])).map(locate),
    searchPaths: [...(flags.searchPath ?? []), ...(config?.searchPaths ?? [])].map(locate),
    features: features && [...features],
    strict: flags.strict ?? config?.strict ?? false,
  };
}

/** The model that the flags or the project file name, else the bundled one. */
export async function loadModel(flags: ModelFlags, config?: Config, inputBytes: number = 0): Promise<Model> {
  const settings = compileSettings(flags.yang ?? [], flags, config);
  if (settings.sources.length === 0) {
    if (flags.searchPath) throw new UsageError("-p only finds imports: name the modules to use with --yang");
    if (!settings.features) return (await import("../../generated/model.js")).model;
    // The bundled modules keep OpenDaylight's keyless lists, so they never compile strictly.
    return compileModel({ ...settings, sources: [BUNDLED_YANG], strict: false }, inputBytes);
  }
  return compileModel(settings, inputBytes);
}

async function compileModel(settings: CompileSettings, inputBytes: number): Promise<Model> {
  const [{ compile }, { formatModelMessage }, { Model }, { odlDialect }, checks] = await Promise.all([
    import("../../generator/compile.js"),
    import("../../generator/model-error.js"),
    import("../../runtime/yang/schema.js"),
    import("../../runtime/odl/dialect.js"),
    inputBytes >= COMPILED_CHECKS_PAY_FROM ? import("../../generator/emit/check-for.js") : undefined,
  ]);
  const schema = compile(settings);
  const broken = schema.warnings.filter(({ defeatsRule }) => defeatsRule);
  const lines =
    broken.length > MOST_RULES_LISTED
      ? [`note: ${broken.length} rules of the model do not work as written; yangcast generate --check lists them`]
      : broken.map(({ position, message }) => formatModelMessage({ position, message: `warning: ${message}` }));
  for (const line of lines) process.stderr.write(`${line}\n`);
  return new Model(schema, { dialect: odlDialect, checkFor: checks?.createCheckFor() });
}
