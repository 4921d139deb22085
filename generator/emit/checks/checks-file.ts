// `checks.ts`: ajv's standalone validators, under the names of their definitions.
import standalone from "ajv/dist/standalone/index.js";
import type { CheckSchemas } from "../json-schema/check-schemas.js";
import { templates } from "../templates.js";
import { CheckCompiler } from "./compiler.js";
import { readable } from "./tidy.js";

export function checksFile(schemas: CheckSchemas): string {
  const compiler = new CheckCompiler(schemas, "source");
  const definitions = [...schemas.definitions.values.keys()];
  const names = new Map(definitions.map((name) => [String(compiler.validator(name).source?.validateName), name]));
  for (const name of definitions) compiler.ajv.addSchema(compiler.validator(name).schema, name);
  const code = readable(standalone.default(compiler.ajv), names);
  return templates.checks({ code, countsCharacters: /^const func\d+ = countCharacters;$/m.test(code) });
}
