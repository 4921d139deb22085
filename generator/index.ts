// `yangcast/generator`: what the commands `generate`, `diff` and `tree` do, for programs.
export type { CompileOptions } from "./compile.js";
export type { Change } from "./diff/changes.js";
export { diff, type ModelDiff } from "./diff/diff.js";
export type { Differences } from "./emit/output-folder.js";
export { type GenerateOptions, generate, type Sdk } from "./generate.js";
export { type LoadedModel, type LoadOptions, loadModel } from "./load-model.js";
export { ModelError } from "./model-error.js";
export type { ModuleSource } from "./module-sources.js";
export type { ModelWarning } from "./schema.js";
export { type Tree, type TreeOptions, tree } from "./tree/tree.js";
