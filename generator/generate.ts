import { compileValidators } from "./emit/checks/compiler.js";
import { CheckSchemas } from "./emit/json-schema/check-schemas.js";
import { editorSchemaFile } from "./emit/json-schema/editor-schema.js";
import { ModuleFiles } from "./emit/module-files.js";
import { fileStems, moduleIdentifier } from "./emit/names.js";
import { Places } from "./emit/places.js";
import { referenceFiles } from "./emit/reference.js";
import { Tables } from "./emit/tables.js";
import { templates } from "./emit/templates.js";
import { LeafTypes } from "./emit/types/leaf-types.js";
import { Shapes } from "./emit/types/shapes.js";
import type { CompiledSchema } from "./schema.js";

/** The text of each file of a schema's SDK, by file name. The same modules always give the same text. */
export function generate(schema: CompiledSchema): Map<string, string> {
  const checks = new CheckSchemas();
  const tables = new Tables(checks);
  const files = new Map([["model.ts", tables.file(schema)]]);
  files.set("checks.ts", templates.checks(compileValidators(checks.definitions.values)));

  const places = new Places(schema, tables);
  const leafTypes = new LeafTypes(schema);
  const stems = fileStems(schema.modules.map(({ name }) => name));
  const moduleFiles = new ModuleFiles({ places, leafTypes, shapes: new Shapes(places, tables, leafTypes) }, stems);
  const modules = schema.modules.map((module) => ({
    ...module,
    stem: stems.get(module.name)!,
    identifier: moduleIdentifier(module.name),
  }));
  for (const { name, stem } of modules) files.set(`${stem}.ts`, moduleFiles.moduleFile(name));
  files.set("paths.ts", moduleFiles.pathsFile());
  files.set("index.ts", templates.index({ modules }));
  files.set("schema.json", editorSchemaFile(places, Boolean(schema.annotations?.length)));
  return new Map([...files, ...referenceFiles(schema, modules, places)]);
}
