import { inChunks, isList, isSmall, type WriteOptions } from "../data/chunks.js";
import { getMember, isObject, type JsonObject, scalarText, splitName } from "../data/values.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { parseSteps, predicate } from "../types/instance-identifier.js";
import { builtInTypes, Mismatch, typeOfValue } from "../types/leaf-type.js";
import { anyToXml, attribute } from "./any.js";
import { escapeText, prefixOf } from "./escape.js";
import { holdsXPath, xpathToXml } from "./xpath-value.js";

/** One element to write. */
interface Item {
  readonly node: SchemaNode;
  readonly value: unknown;
  readonly annotations: unknown;
}

const BATCH_LENGTH = 1 << 14;
const holdsNames = perNode(
  (leaf: SchemaNode) =>
    builtInTypes(leaf.type!).some(({ kind }) => kind === "identityref" || kind === "instance-identifier") ||
    holdsXPath(leaf),
);

/** Writes members of `parent` as XML, one root each. Any list may be an iterable, which is read as it is written. */
export function writeXml(parent: SchemaNode, members: JsonObject, options: WriteOptions = {}): Iterable<string> {
  return inChunks(new XmlWriter(parent, options).children(parent, members, ""));
}

class XmlWriter {
  private readonly indent: string;
  private readonly newline: string;

  constructor(
    private readonly top: SchemaNode,
    private readonly options: WriteOptions,
  ) {
    this.indent = " ".repeat(options.indent ?? 0);
    this.newline = this.indent ? "\n" : "";
  }

  /** Streams an object's content; whatever is small goes through `element`. */
  *children(parent: SchemaNode, object: JsonObject, margin: string): Iterable<string> {
    let batch = "";
    for (const node of childrenInOrder(parent, object)) {
      let index = 0;
      for (const value of valuesOf(node, object)) {
        const item = itemOf(node, object, value, index++);
        if (node.children.length === 0 || isSmall(value)) {
          batch += this.element(item, margin);
          if (batch.length < BATCH_LENGTH) continue;
          yield batch;
          batch = "";
        } else {
          yield `${batch}${margin}<${this.startOf(item, new Set())}>${this.newline}`;
          yield* this.children(node, value as JsonObject, margin + this.indent);
          batch = `${margin}</${this.nameOf(node)}>${this.newline}`;
        }
      }
    }
    yield batch;
  }

  private element(item: Item, margin: string): string {
    const { node, value } = item;
    const prefixed = node.type && holdsNames(node) ? new Set<string>() : undefined;
    let content = "";
    if (node.type)
      content = escapeText(prefixed ? textWithPrefixes(node, value as Scalar, prefixed) : scalarText(value as Scalar));
    else if (node.kind === "anydata" || node.kind === "anyxml")
      content = anyToXml(node.modules, node.module, value, node.kind === "anydata");
    else {
      const object = value as JsonObject;
      for (const child of childrenInOrder(node, object)) {
        let index = 0;
        for (const inner of valuesOf(child, object)) {
          content += this.element(itemOf(child, object, inner, index++), margin + this.indent);
        }
      }
      if (content !== "") content = this.newline + content + margin;
    }
    const start = this.startOf(item, prefixed);
    return `${margin}<${start}${content === "" ? "/>" : `>${content}</${this.nameOf(node)}>`}${this.newline}`;
  }

  private nameOf(node: SchemaNode): string {
    return (node.parent === this.top && this.options.rootName) || node.name;
  }

  /** The element's name and attributes; `prefixed` are the modules that its value names. */
  private startOf({ node, annotations }: Item, prefixed: Set<string> | undefined): string {
    const namespaceOf = (module: string): string => node.modules.get(module)?.namespace ?? "";
    let start = this.nameOf(node);
    if (node.parent === this.top || node.member !== node.name) start += attribute("xmlns", namespaceOf(node.module));
    if (!prefixed && !annotations) return start;
    const modules = prefixed ?? new Set<string>();
    for (const [qualifiedName, value] of Object.entries(isObject(annotations) ? annotations : {})) {
      const [module = "", name] = splitName(qualifiedName);
      const text = scalarText(value as Scalar);
      // An annotation's type is not at hand; declaring a prefix that turns out to be unused does no harm.
      for (const named of [module, splitName(text)[0] ?? ""]) if (node.modules.has(named)) modules.add(named);
      start += attribute(`${prefixOf(module)}:${name}`, text);
    }
    for (const module of modules)
      if (node.modules.has(module)) start += attribute(`xmlns:${prefixOf(module)}`, namespaceOf(module));
    return start;
  }
}

/** Keys come first, and an operation's parameters in the model's order (RFC 7950 sections 7.8.5 and 7.14.4). */
function childrenInOrder(parent: SchemaNode, object: JsonObject): SchemaNode[] {
  const { keys } = parent;
  const nodes = keys.filter((key) => getMember(object, key.member) !== undefined);
  for (const member of Object.keys(object)) {
    if (object[member] === undefined || member.startsWith("@")) continue;
    const node = parent.child(member);
    if (!node) throw new RangeError(`The model has no "${member}" in ${parent.schemaPath}`);
    if (!keys.includes(node)) nodes.push(node);
  }
  if (parent.inDatastore) return nodes;
  const rank = (node: SchemaNode): number => (keys.includes(node) ? -1 : parent.children.indexOf(node));
  return nodes.sort((a, b) => rank(a) - rank(b));
}

function valuesOf(node: SchemaNode, parent: JsonObject): Iterable<unknown> {
  const value = parent[node.member];
  return node.isRepeated && isList(value) ? value : [value];
}

function itemOf(node: SchemaNode, parent: JsonObject, value: unknown, index: number): Item {
  if (!node.type && node.kind !== "anyxml") return { node, value, annotations: (value as JsonObject)["@"] };
  const beside = parent[annotationsMember(node)];
  return { node, value, annotations: Array.isArray(beside) ? beside[index] : beside };
}

const annotationsMember = perNode((node: SchemaNode) => `@${node.member}`);

/** A value whose module names become prefixes, which are added to `prefixed`. */
function textWithPrefixes(leaf: SchemaNode, value: Scalar, prefixed: Set<string>): string {
  const text = scalarText(value);
  const { kind } = typeOfValue(leaf.type!, value);
  const qualify = (module: string, name: string): string => {
    prefixed.add(module);
    return `${prefixOf(module)}:${name}`;
  };
  if (holdsXPath(leaf)) return xpathToXml(text, (module) => leaf.modules.has(module), prefixed);
  if (kind === "identityref") return qualify(splitName(text)[0] ?? leaf.module, splitName(text)[1]);
  const steps = kind === "instance-identifier" ? parseSteps(text) : undefined;
  if (!steps || steps instanceof Mismatch) return text;

  let node: SchemaNode | undefined = leaf;
  while (node.parent) node = node.parent;
  let module = "";
  let path = "";
  for (const { prefix, name, keys, position } of steps) {
    module = prefix ?? module;
    node = node.childIn(module, name);
    // Then it is a later member of a union, and only looks like a path.
    if (!node) return text;
    path += `/${qualify(module, name)}${position === undefined ? "" : `[${position}]`}`;
    for (const key of keys) {
      const keyLeaf = key.name === "." ? node : node.child(key.name);
      const keyText = keyLeaf?.type ? textWithPrefixes(keyLeaf, key.value, prefixed) : key.value;
      path += predicate(key.name === "." ? "." : qualify(module, key.name), keyText);
    }
  }
  return path;
}
