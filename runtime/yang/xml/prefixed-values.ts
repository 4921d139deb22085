// Values that name modules, which XML does by prefixes. Each module that is named is added to `prefixed`.
import { scalarText, splitName } from "../data/values.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { Mismatch } from "../types/contract.js";
import { parseSteps, predicate } from "../types/instance-identifier.js";
import { builtInTypes, typeOfValue } from "../types/leaf-type.js";
import { prefixOf } from "./escape.js";
import { holdsXPath, xpathToXml } from "./xpath-value.js";

export function textWithPrefixes(leaf: SchemaNode, value: Scalar, prefixed: Set<string>): string {
  const text = scalarText(value);
  const { kind } = typeOfValue(leaf.type!, value);
  const qualify = (module: string, name: string): string => {
    prefixed.add(module);
    return `${prefixOf(module)}:${name}`;
  };
  // A leaf that an edit deletes has no value.
  if (text === "") return text;
  if (holdsXPath(leaf)) return xpathToXml(text, (module) => leaf.modules.has(module), prefixed);
  if (kind === "identityref") return qualify(splitName(text)[0] ?? leaf.module, splitName(text)[1]);
  const steps = kind === "instance-identifier" ? parseSteps(text) : undefined;
  if (!steps || steps instanceof Mismatch) return text;

  let node: SchemaNode | undefined = leaf.root;
  let module = "";
  let path = "";
  for (const { prefix, name, keys, position } of steps) {
    module = prefix ?? module;
    node = node?.childIn(module, name);
    // Then it is a later member of a union, and only looks like a path.
    if (!node && builtInTypes(leaf.type!).length > 1) return text;
    path += `/${qualify(module, name)}${position === undefined ? "" : `[${position}]`}`;
    for (const key of keys) {
      const keyLeaf = key.name === "." ? node : node?.child(key.name);
      const keyText = keyLeaf?.type ? textWithPrefixes(keyLeaf, key.value, prefixed) : key.value;
      path += predicate(key.name === "." ? "." : qualify(module, key.name), keyText);
    }
  }
  return path;
}

/** The predicates by which an edit places a list entry beside another. */
export function anchorWithPrefixes(list: SchemaNode, text: string, prefixed: Set<string>): string {
  const steps = parseSteps(`/entry${text}`);
  if (steps instanceof Mismatch) return text;
  prefixed.add(list.module);
  return steps[0]!.keys
    .map(({ name, value }) => {
      const key = list.child(name);
      return predicate(`${prefixOf(list.module)}:${name}`, key?.type ? textWithPrefixes(key, value, prefixed) : value);
    })
    .join("");
}
