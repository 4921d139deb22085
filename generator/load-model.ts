// Loads YANG modules as a model for the engine. With a warm cache, the compiler is not even imported.
import { odlDialect } from "../runtime/odl/dialect.js";
import { Model, type NodeSpec, type SchemaNode, type ShapeCheck } from "../runtime/yang/schema.js";
import { type Cached, ModelCache } from "./cache/model-cache.js";
import { defaultCacheFolder, Store } from "./cache/store.js";
import { checkSource, reviveCheck } from "./emit/check-for.js";
import { type ModelFacts } from "./model-facts.js";
import { type ModuleSource, moduleSources } from "./module-sources.js";
import type { CompileOptions } from "./options.js";
import type { ModelWarning } from "./schema.js";
import { explainAbsence } from "./sources/absence.js";
import { namesIn } from "./sources/mentions.js";

export interface LoadOptions extends CompileOptions {
  /** The folder for compiled models, or false for none. The default is `YANGCAST_CACHE_DIR`, else the user's cache folder. */
  readonly cache?: string | boolean;
  /** Says that megabytes of data will be checked, which makes it pay to compile validators for long lists. */
  readonly largeInput?: boolean;
}

export interface LoadedModel {
  readonly model: Model;
  readonly warnings: readonly ModelWarning[];
  /** Every module of the model, with its text. */
  readonly sources: readonly ModuleSource[];
  /** The model with those modules of the sources' subfolders that a payload or URL names; this one if there are none. */
  including(payload: Uint8Array | string): Promise<LoadedModel>;
}

/** `leaveOut` is on unless it is turned off. Rejects with a `ModelError` if the modules do not load. */
export function loadModel(options: LoadOptions): Promise<LoadedModel> {
  return new Loader(options).load([]);
}

class Loader {
  private readonly options: CompileOptions;
  private readonly store: Store | undefined;
  private readonly largeInput: boolean;
  private readonly byWanted = new Map<string, Promise<LoadedModel>>();

  constructor({ cache = true, largeInput = false, leaveOut = true, ...options }: LoadOptions) {
    const folder = cache === true ? defaultCacheFolder() : cache;
    this.options = { ...options, leaveOut };
    this.store = folder ? new Store(folder) : undefined;
    this.largeInput = largeInput;
  }

  /** `wanted` are modules from subfolders, sorted. */
  load(wanted: readonly string[]): Promise<LoadedModel> {
    const loaded = this.byWanted.get(wanted.join()) ?? this.create(wanted);
    this.byWanted.set(wanted.join(), loaded);
    return loaded;
  }

  private async create(wanted: readonly string[]): Promise<LoadedModel> {
    const cache = this.store && new ModelCache<ModelFacts>(this.store, { ...this.options, wanted });
    const { facts, children } = cache?.read() ?? (await this.compile(wanted, cache));
    const { modules, identities, annotations, removed, warnings, inSubfolders } = facts;
    const model = new Model(
      { modules, identities, annotations, removed, children },
      {
        dialect: odlDialect,
        checkFor: (node) => this.checkFor(node, cache),
        whyNoModule: explainAbsence(facts, this.options),
      },
    );
    const loaded: LoadedModel = {
      model,
      warnings,
      sources: moduleSources(modules),
      including: async (payload) => {
        const names = inSubfolders.length > 0 ? namesIn(payload) : undefined;
        const named = inSubfolders.filter(({ name, namespace = name }) => names?.has(name) || names?.has(namespace));
        return named.length === 0
          ? loaded
          : this.load([...new Set([...wanted, ...named.map(({ name }) => name)])].sort());
      },
    };
    return loaded;
  }

  private async compile(
    wanted: readonly string[],
    cache: ModelCache<ModelFacts> | undefined,
  ): Promise<Cached<ModelFacts>> {
    const { compileForEngine } = await import("./compile.js");
    return (
      cache?.fill((disk) => compileForEngine(this.options, wanted, disk)) ?? compileForEngine(this.options, wanted)
    );
  }

  private checkFor(node: SchemaNode, cache: ModelCache<ModelFacts> | undefined): ShapeCheck | undefined {
    const make = (): string | undefined =>
      this.largeInput ? checkSource(withInherited(node.spec, node.module, node.config)) : undefined;
    const source = cache ? cache.textFor(node.schemaPath, make) : make();
    return source === undefined ? undefined : reviveCheck(source);
  }
}

/** The emitter expects every node to state its module and config, where the engine's tables leave them to the parent. */
function withInherited(spec: NodeSpec, outerModule: string, outerConfig: boolean): NodeSpec {
  const { module = outerModule, config = outerConfig } = spec;
  if (!("children" in spec)) return { ...spec, module, config };
  return { ...spec, module, config, children: spec.children.map((child) => withInherited(child, module, config)) };
}
