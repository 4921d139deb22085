import type { AnnotationSpec } from "../runtime/yang/schema.js";
import { fail } from "./model-error.js";
import { all, required } from "./parse/statement.js";
import { assemble } from "./resolve/assemble.js";
import { type CompileOptions, type Context, loadContext } from "./resolve/context.js";
import { isClosed } from "./resolve/declared-type.js";
import { knownExtension } from "./resolve/extensions.js";
import { finish } from "./resolve/finish.js";
import type { Module } from "./resolve/library.js";
import { compact, documentation, unlessEmpty } from "./resolve/properties.js";
import type { CompiledModule, CompiledSchema, CompiledTypedef } from "./schema.js";

export type { CompileOptions };

/** Reads YANG modules and resolves them into one schema. Throws `ModelError`. */
export function compile(options: CompileOptions): CompiledSchema {
  const context = loadContext(options);
  const { root, implemented } = assemble(context);
  const modules = [...context.library.modules.values()];
  const annotations = modules
    .filter(({ name }) => implemented.has(name))
    .flatMap((module) => annotationsOf(module, context));
  return compact({
    modules: modules.map((module) => compileModule(module, implemented.has(module.name), context)),
    identities: context.identities.table,
    annotations: unlessEmpty(annotations),
    children: finish(root, context),
    sources: context.library.sources.map(({ name }) => name),
    warnings: context.warnings.messages,
    files: context.catalog.paths,
  });
}

function compileModule(module: Module, isImplemented: boolean, context: Context): CompiledModule {
  const { name, revision, root } = module;
  return compact({
    name,
    namespace: required(root.children, "namespace").argument,
    prefix: required(root.children, "prefix").argument,
    revision: revision || undefined,
    features: unlessEmpty(context.features.enabledIn(module)),
    importOnly: !isImplemented || undefined,
    typedefs: typedefsOf(module, context),
    ...documentation(root),
  });
}

function typedefsOf(module: Module, { types }: Context): CompiledTypedef[] {
  return all(module.body, "typedef").flatMap((typedef) => {
    const { shape: type, units, default: stated } = types.ofTypedef(typedef);
    if (!isClosed(type)) return [];
    return [compact({ name: typedef.argument, type, ...documentation(typedef), units, default: stated?.argument })];
  });
}

function annotationsOf(module: Module, { library, features, types }: Context): AnnotationSpec[] {
  return module.body
    .filter((statement) => knownExtension(statement, library) === "annotation" && features.allow(statement.children))
    .map((statement) => {
      const type = required(statement.children, "type");
      const { shape } = types.of(type);
      if (!isClosed(shape)) fail(type, "an annotation has no place in the tree, so its type cannot be a leafref");
      return { module: module.name, name: statement.argument, type: shape };
    });
}
