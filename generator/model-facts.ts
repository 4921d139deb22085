// What a loaded model keeps of a compiled schema besides its nodes. It is all plain data, so that it can be cached.
import type { ModelSpec, ModuleSpec } from "../runtime/yang/schema.js";
import type { AbsentModule, CompiledModule, CompiledSchema, ModelWarning } from "./schema.js";

export interface ModuleFacts extends ModuleSpec, Pick<CompiledModule, "submodules" | "deviations"> {
  readonly file: string;
}

export interface ModelFacts extends Omit<ModelSpec, "children"> {
  readonly modules: readonly ModuleFacts[];
  readonly warnings: readonly ModelWarning[];
  readonly absent: readonly AbsentModule[];
  /** The modules that are loaded when a payload names them. */
  readonly inSubfolders: readonly Pick<AbsentModule, "name" | "namespace">[];
}

export function factsOf(schema: CompiledSchema, inSubfolders: ModelFacts["inSubfolders"]): ModelFacts {
  const { identities, annotations, removed, warnings, absent } = schema;
  const modules = schema.modules.map(moduleFacts);
  return { modules, identities, annotations, removed, warnings, absent, inSubfolders };
}

function moduleFacts(module: CompiledModule): ModuleFacts {
  const { name, namespace, prefix, revision, otherRevisions, features, importOnly, submodules, deviations } = module;
  const { file } = module.position;
  return { name, namespace, prefix, revision, otherRevisions, features, importOnly, submodules, deviations, file };
}
