// The only import of generated code. SDKs that earlier releases wrote depend on it, so it only ever gains names.
import { odlDialect } from "../odl/dialect.js";
import { Model, type ModelSpec } from "../yang/schema.js";

export type { PatchEdit } from "../compare/index.js";
export type { NodeSpec, TypeSpec } from "../yang/schema.js";
export { type Binding, bind, type Overlay, type Validation, type ValueOperations } from "./binding.js";
export { type BindingWithChoices, bindWithChoices } from "./case-of.js";
export type { AnyData, AnyOf, AtMostOneOf, Empty, OneOf, PresentCase, SomeOf } from "./choices.js";
export { type OperationPath, type Path, type PathBuilder, rootPath } from "./path.js";

export function defineModel(spec: ModelSpec): Model {
  return new Model(spec, { dialect: odlDialect });
}
