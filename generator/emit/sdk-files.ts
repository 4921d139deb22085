import type { CompiledSchema } from "../schema.js";
import { compileValidators } from "./checks/compiler.js";
import { CheckSchemas } from "./json-schema/check-schemas.js";
import { editorSchemaFile } from "./json-schema/editor-schema.js";
import { ModuleFiles } from "./module-files.js";
import { fileStems, moduleIdentifier } from "./names.js";
import { Places } from "./places.js";
import { referenceFiles } from "./reference.js";
import { Tables } from "./tables.js";
import { templates } from "./templates.js";
import { LeafTypes } from "./types/leaf-types.js";
import { Shapes } from "./types/shapes.js";

/** From this many characters of code on, checking it again would be most of the time of a user's every build. */
const LARGE_SDK = 4_000_000;

/** The text of each file of a schema's SDK, by file name. The same modules always give the same text. */
export function sdkFiles(schema: CompiledSchema, onProgress?: (text: string) => void): Map<string, string> {
  const places = new Places(schema);
  const checks = new CheckSchemas();
  const tables = new Tables(checks);
  const files = new Map<string, string>();
  const add = (name: string, print: () => string): void => {
    onProgress?.(`Generating ${name}`);
    files.set(name, print());
  };
  add("model.ts", () => tables.file(schema));
  add("checks.ts", () => templates.checks(compileValidators(checks.definitions.values)));

  const leafTypes = new LeafTypes(schema);
  const stems = fileStems(schema.modules.map(({ name }) => name));
  const moduleFiles = new ModuleFiles({ places, leafTypes, shapes: new Shapes(places, tables, leafTypes) }, stems);
  const modules = schema.modules.map((module) => ({
    ...module,
    stem: stems.get(module.name)!,
    identifier: moduleIdentifier(module.name),
  }));
  for (const { name, stem } of modules) add(`${stem}.ts`, () => moduleFiles.moduleFile(name));
  if ([...files.values()].reduce((sum, text) => sum + text.length, 0) >= LARGE_SDK) optOutOfChecking(files);
  // These two are always checked, so that a runtime that is missing or too old is still an error.
  add("paths.ts", () => moduleFiles.pathsFile());
  add("index.ts", () => templates.index({ modules }));
  add("schema.json", () => editorSchemaFile(places, Boolean(schema.annotations?.length)));
  onProgress?.("Generating the reference");
  return new Map([...files, ...referenceFiles(schema, modules, places)]);
}

/** The types of such a file still hold for the program that imports it. */
function optOutOfChecking(files: Map<string, string>): void {
  for (const [name, text] of files) files.set(name, `// @ts-nocheck\n${text}`);
}
