// Holds an instance-identifier against the schema.

import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { parseSteps, type WrittenName, type WrittenStep, withModuleNames } from "../types/instance-identifier.js";
import { leafType, Mismatch, type ValueScope } from "../types/leaf-type.js";
import { type DataPath, formatPath, keyLeaves, type PathStep } from "./data-path.js";

/** The path is well formed, and names a node that the model lacks. */
export class UnknownStep extends Mismatch {}

/** How one encoding writes the names in a path. */
interface Naming {
  moduleOf(prefix: string): string | undefined;
  /** In JSON a name has its parent's module unless it says otherwise; in XML every name has a prefix. */
  readonly inherits: boolean;
}

/** The scope of a value whose prefixes `naming` resolves. */
export function valueScope(model: Model, module: string | undefined, naming: Naming): ValueScope {
  const canonicalPath = (text: string): string | Mismatch => {
    const path = resolve(model, text, naming);
    if (!(path instanceof Mismatch)) return formatPath(path);
    const isBeyond = path instanceof UnknownStep && model.spec.isSubset;
    return isBeyond ? withModuleNames(text, { module, moduleOf: (prefix) => naming.moduleOf(prefix) }) : path;
  };
  return { module, moduleOf: (prefix) => naming.moduleOf(prefix), canonicalPath };
}

const jsonNaming = perNode(
  (model: Model): Naming => ({ moduleOf: (name) => model.modules.get(name)?.name, inherits: true }),
);
const jsonScopes = perNode<Model, Map<string, ValueScope>>(() => new Map());

/** The scope of a JSON value, or of a key in a URL, in a node of `module`. */
export function jsonScope(model: Model, module: string): ValueScope {
  const scopes = jsonScopes(model);
  let scope = scopes.get(module);
  if (!scope) scopes.set(module, (scope = valueScope(model, module, jsonNaming(model))));
  return scope;
}

/** Reads an instance-identifier in its RFC 7951 form. */
export function parseInstancePath(model: Model, text: string): DataPath | Mismatch {
  return resolve(model, text, jsonNaming(model));
}

function resolve(model: Model, text: string, naming: Naming): DataPath | Mismatch {
  const written = parseSteps(text);
  if (written instanceof Mismatch) return written;
  const path: PathStep[] = [];
  for (const step of written) {
    const node = childNamed(path.at(-1)?.node ?? model.root, step, naming);
    const resolved = node instanceof Mismatch ? node : withKeys(model, node, step, naming);
    if (resolved instanceof Mismatch) return resolved;
    path.push(resolved);
  }
  return path;
}

function childNamed(parent: SchemaNode, { prefix, name }: WrittenName, naming: Naming): SchemaNode | Mismatch {
  if (prefix === undefined && !(naming.inherits && parent.parent)) {
    return new Mismatch(`${quote(name)} needs ${naming.inherits ? "its module's name" : "a prefix"}`);
  }
  const module = prefix === undefined ? parent.module : naming.moduleOf(prefix);
  if (module === undefined) return new Mismatch(`the prefix ${quote(prefix ?? "")} stands for no module here`);
  return parent.childIn(module, name) ?? new UnknownStep(`the model has no ${quote(name)} in ${parent.schemaPath}`);
}

function withKeys(model: Model, node: SchemaNode, step: WrittenStep, naming: Naming): PathStep | Mismatch {
  const { isRepeated } = node;
  const { position } = step;
  if (position !== undefined && isRepeated && node.keys.length === 0) return { node, position };
  if (position === undefined && step.keys.length === 0 && !isRepeated) return { node };
  const leaves = keyLeaves(node);
  if (leaves.length === 0 || leaves.length !== step.keys.length) {
    const needed =
      leaves.length > 0 ? `a predicate for each of ${leaves.map(({ name }) => name).join(", ")}` : "a position";
    return new Mismatch(`"${node.name}" takes ${isRepeated ? needed : "no predicate"}`);
  }
  const keys: Scalar[] = [];
  for (const leaf of leaves) {
    const given = step.keys.find((key) => (key.name === "." ? node : childNamed(node, key, naming)) === leaf);
    if (!given) return new Mismatch(`"${node.name}" needs a predicate for "${leaf.name}"`);
    const type = leafType(leaf.type!);
    const value = type.fromText(given.value, valueScope(model, leaf.module, naming));
    if (value instanceof Mismatch) return new Mismatch(`its key "${leaf.name}" must be ${type.expected}`);
    keys.push(value);
  }
  return { node, keys };
}
