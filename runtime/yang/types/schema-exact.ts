import type { TypeSpec } from "../schema/tables.js";

/**
 * Whether JSON Schema can say exactly which values are valid, each of which is then canonical as it stands.
 * An identityref is not: its bare form has to be rewritten.
 */
export function isSchemaExact(type: TypeSpec): boolean {
  switch (type.kind) {
    case "int64":
    case "uint64":
    case "decimal64":
    case "bits":
    case "binary":
    case "identityref":
    case "instance-identifier":
      return false;
    case "leafref":
      return isSchemaExact(type.target);
    case "union":
      return type.members.every(isSchemaExact);
    default:
      return true;
  }
}
