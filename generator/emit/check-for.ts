// The validators of a generated SDK, for a model that was compiled in memory. ajv loads only when one is compiled.
import type { NodeSpec, ShapeCheck } from "../../runtime/yang/schema.js";
import { compileValidators } from "./checks/compiler.js";
import { CheckSchemas } from "./json-schema/check-schemas.js";
import type { ParentNode } from "./layout.js";

/** The validator of a compiled container or list, as text that can be cached. Not every node can have one. */
export function checkSource(spec: NodeSpec): string | undefined {
  const schemas = new CheckSchemas();
  const validator = schemas.nameOf(spec as ParentNode);
  if (validator === undefined) return undefined;
  const { patterns, functions, countCharacters } = compileValidators(schemas.definitions.values);
  return [
    '"use strict";',
    ...(countCharacters ? [`function countCharacters(text) {\n${countCharacters}\n}`] : []),
    ...patterns.map(({ name, value }) => `let ${name}Built; const ${name} = () => (${name}Built ??= ${value});`),
    ...functions.map(({ name, body }) => `function ${name}(data) {\n${body}  return true;\n}`),
    `return ${validator};`,
  ].join("\n");
}

export function reviveCheck(source: string): ShapeCheck {
  // oxlint-disable-next-line typescript/no-implied-eval -- this is how ajv's own validators come to run
  return (new Function(source) as () => ShapeCheck)();
}
