import type { AnnotationSpec, NodeSpec } from "../runtime/yang/schema.js";
import { quote } from "../runtime/yang/text.js";
import { fail } from "./model-error.js";
import { factsOf, type ModelFacts } from "./model-facts.js";
import type { CompileOptions } from "./options.js";
import { all, required } from "./parse/statement.js";
import { assemble } from "./resolve/assemble.js";
import { type Context, createContext } from "./resolve/context.js";
import { isClosed } from "./resolve/declared-type.js";
import { knownExtension } from "./resolve/extensions.js";
import { Failures } from "./resolve/failures.js";
import { finish } from "./resolve/finish.js";
import { Library, type Module } from "./resolve/library.js";
import { Outcome } from "./resolve/outcome.js";
import { compact, documentation, unlessEmpty } from "./resolve/properties.js";
import { Warnings } from "./resolve/warnings.js";
import type { CompiledModule, CompiledSchema, CompiledTypedef, ModelMessage, ModelWarning } from "./schema.js";
import { Catalog } from "./sources/catalog.js";
import type { Disk } from "./sources/disk.js";

export type { CompileOptions };

/** Reads YANG modules and resolves them into one schema. Throws a `ModelError` with every error that was found. */
export function compile(options: CompileOptions): CompiledSchema {
  options.onProgress?.("Reading the modules");
  return compileCatalog(new Catalog(options), options, true);
}

/** The same for the engine alone, so the nodes have no positions or documentation. See `Catalog` for `wanted`. */
export function compileForEngine(
  options: CompileOptions,
  wanted: readonly string[],
  disk?: Disk,
): { facts: ModelFacts; children: readonly NodeSpec[] } {
  options.onProgress?.("Reading the modules");
  const catalog = new Catalog(options, disk, wanted);
  const schema = compileCatalog(catalog, options, false);
  const inSubfolders = catalog.inSubfolders.map(({ name, namespace }) => ({ name, namespace }));
  return { facts: factsOf(schema, inSubfolders), children: schema.children };
}

/** Each pass goes without what has failed in earlier ones, until one is not spoilt by a new failure. */
function compileCatalog(catalog: Catalog, options: CompileOptions, isDocumented: boolean): CompiledSchema {
  const failures = new Failures();
  let refusals: ModelMessage[] = [];
  for (;;) {
    failures.isPassSpoilt = false;
    const warnings = new Warnings(options.strict ?? false);
    const library = new Library(catalog, warnings, failures);
    options.onProgress?.(`Resolving ${library.modules.size} modules`);
    const tree = failures.isPassSpoilt
      ? undefined
      : resolve(createContext({ catalog, library, failures, warnings }, options), isDocumented);
    refusals = refusals.concat(warnings.refusals);
    if (!tree || failures.isPassSpoilt) continue;
    const outcome = new Outcome(failures, catalog, options);
    outcome.check(refusals, library.sources.length);
    const revisionNotes = tree.modules.flatMap(revisionNote);
    return compact({
      ...tree,
      sources: library.sources.map(({ name }) => name),
      warnings: [...outcome.warnings, ...catalog.warnings, ...revisionNotes, ...warnings.messages],
      absent: outcome.absent,
    });
  }
}

function resolve(context: Context, isDocumented: boolean): Omit<CompiledSchema, "sources" | "warnings" | "absent"> {
  const { library, failures } = context;
  const { root, implemented, deviators } = assemble(context);
  const modules: CompiledModule[] = [];
  const annotations: AnnotationSpec[] = [];
  for (const module of library.modules.values()) {
    const isImplemented = implemented.has(module.name);
    failures.attempt(module.root, () => {
      modules.push(compileModule(module, isImplemented, [...(deviators.get(module.name) ?? [])], context));
      if (isImplemented) annotations.push(...annotationsOf(module, context));
    });
  }
  return {
    modules,
    identities: context.identities.table,
    annotations: unlessEmpty(annotations),
    ...finish(root, context, isDocumented),
  };
}

function revisionNote({ name, revision, otherRevisions, position }: CompiledModule): ModelWarning[] {
  if (!otherRevisions) return [];
  const message = `revision ${revision} of ${quote(name)} is in use, not ${otherRevisions.join(" or ")}`;
  return [{ kind: "revision", position, message }];
}

function compileModule(
  module: Module,
  isImplemented: boolean,
  deviations: readonly string[],
  context: Context,
): CompiledModule {
  const { name, revision, root, file, submodules } = module;
  return compact({
    name,
    namespace: required(root.children, "namespace").argument,
    prefix: required(root.children, "prefix").argument,
    revision: revision || undefined,
    otherRevisions: context.catalog.olderRevisions.get(file),
    features: unlessEmpty(context.features.enabledIn(module)),
    importOnly: !isImplemented || undefined,
    typedefs: typedefsOf(module, context),
    submodules: unlessEmpty(
      submodules.map(({ header, path }) =>
        compact({ name: header.name, revision: header.revision || undefined, file: path }),
      ),
    ),
    deviations: unlessEmpty(deviations),
    ...documentation(root),
  });
}

function typedefsOf(module: Module, { types, failures }: Context): CompiledTypedef[] {
  return all(module.body, "typedef").flatMap((typedef) => {
    const declared = failures.attempt(module.root, () => types.ofTypedef(typedef));
    if (!declared || !isClosed(declared.shape)) return [];
    const { shape: type, units, default: stated } = declared;
    return [compact({ name: typedef.argument, type, ...documentation(typedef), units, default: stated?.argument })];
  });
}

function annotationsOf(module: Module, { library, features, types, malformed }: Context): AnnotationSpec[] {
  return module.body
    .filter((statement) => knownExtension(statement, library) === "annotation" && !malformed.has(statement))
    .filter((statement) => features.allow(statement.children))
    .map((statement) => {
      const type = required(statement.children, "type");
      const { shape } = types.of(type);
      if (!isClosed(shape)) fail(type, "an annotation has no place in the tree, so its type cannot be a leafref");
      return { module: module.name, name: statement.argument, type: shape };
    });
}
