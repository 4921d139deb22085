// The extensions that define data. All others are ignored.
import { splitName } from "../../runtime/yang/data.js";
import { isExtension, type Statement } from "../parse/statement.js";
import type { Library } from "./library.js";

const DEFINED_IN = new Map([
  ["annotation", "ietf-yang-metadata"],
  ["augment-structure", "ietf-yang-structure-ext"],
  ["mount-point", "ietf-yang-schema-mount"],
  ["structure", "ietf-yang-structure-ext"],
  ["yang-data", "ietf-restconf"],
]);

/** The name of the extension, if it is one of ours at the top of a module. */
export function knownExtension(statement: Statement, library: Library): string | undefined {
  const name = statement.parent?.parent ? undefined : extensionName(statement, library);
  return name === "mount-point" ? undefined : name;
}

/** The label of the RFC 8528 mount point among these statements. */
export function mountPointAmong(statements: readonly Statement[], library: Library): string | undefined {
  return statements.find((child) => child.keyword.endsWith(":mount-point") && extensionName(child, library))?.argument;
}

function extensionName(statement: Statement, library: Library): string | undefined {
  if (!isExtension(statement)) return undefined;
  const [prefix = "", name] = splitName(statement.keyword);
  const module = library.prefixesAt(statement).get(prefix);
  return module && module.name === DEFINED_IN.get(name) ? name : undefined;
}

/** The built-in statement whose grammar a known extension shares. */
export function grammarOf(extension: string): string {
  if (extension === "annotation") return "leaf";
  return extension === "augment-structure" ? "augment" : "container";
}
