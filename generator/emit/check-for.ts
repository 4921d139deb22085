import type { SchemaNode, ShapeCheck } from "../../runtime/yang/schema.js";
import { CheckCompiler } from "./checks/compiler.js";
import { CheckSchemas } from "./json-schema/check-schemas.js";
import type { ParentNode } from "./layout.js";

/** The `checkFor` of a model of a compiled schema: the validators of a generated SDK, built in memory on demand. */
export function createCheckFor(): (node: SchemaNode) => ShapeCheck | undefined {
  const schemas = new CheckSchemas();
  const compiler = new CheckCompiler(schemas, "memory");
  return (node) => {
    const definition = schemas.nameOf(node.spec as ParentNode);
    return definition === undefined ? undefined : compiler.validator(definition);
  };
}
