import { inChunks, isList, isSmall, type WriteOptions } from "../data/chunks.js";
import { type Embedded, embeddedIn } from "../data/embedded.js";
import { getMember, isObject, type JsonObject, scalarText, splitName } from "../data/values.js";
import { perNode } from "../schema/per-node.js";
import { ANCHOR_KEY, ATTRIBUTE_NAMESPACES } from "../schema/protocol-annotations.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { builtInTypes } from "../types/leaf-type.js";
import { anyToXml, attribute } from "./any.js";
import { escapeText, prefixOf } from "./escape.js";
import { anchorWithPrefixes, textWithPrefixes } from "./prefixed-values.js";
import { holdsXPath } from "./xpath-value.js";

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
    const embedded = embeddedIn(parent, object);
    for (const node of childrenInOrder(parent, object, embedded)) {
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
    if (embedded) yield* this.embedded(parent, embedded, margin);
  }

  private *embedded(holder: SchemaNode, { parts, rest }: Embedded, margin: string): Iterable<string> {
    for (const { parent, members, rootName } of parts) {
      yield* new XmlWriter(parent, { indent: this.options.indent, rootName }).children(parent, members, margin);
    }
    if (Object.keys(rest).length > 0) yield margin + anyToXml(holder.modules, holder.module, rest, true) + this.newline;
  }

  private element(item: Item, margin: string): string {
    const { node, value } = item;
    const prefixed = node.type && holdsNames(node) ? new Set<string>() : undefined;
    let content = "";
    if (node.type)
      content = escapeText(prefixed ? textWithPrefixes(node, value as Scalar, prefixed) : scalarText(value as Scalar));
    else if ((node.kind === "anydata" || node.kind === "anyxml") && !embeddedIn(node, value))
      content = anyToXml(node.modules, node.module, value, node.kind === "anydata");
    else {
      const object = value as JsonObject;
      const embedded = embeddedIn(node, object);
      for (const child of childrenInOrder(node, object, embedded)) {
        let index = 0;
        for (const inner of valuesOf(child, object)) {
          content += this.element(itemOf(child, object, inner, index++), margin + this.indent);
        }
      }
      if (embedded) content += [...this.embedded(node, embedded, margin + this.indent)].join("");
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
    const prefixedNamespace = (module: string): string | undefined =>
      ATTRIBUTE_NAMESPACES.get(module) ?? node.modules.get(module)?.namespace;
    for (const [qualifiedName, value] of Object.entries(isObject(annotations) ? annotations : {})) {
      const [module = "", name] = splitName(qualifiedName);
      const given = scalarText(value as Scalar);
      const text = qualifiedName === ANCHOR_KEY ? anchorWithPrefixes(node, given, modules) : given;
      // An annotation's type is not at hand; declaring a prefix that turns out to be unused does no harm.
      modules.add(module).add(splitName(text)[0] ?? module);
      start += attribute(`${prefixOf(module)}:${name}`, text);
    }
    for (const module of modules) {
      const namespace = prefixedNamespace(module);
      if (namespace !== undefined) start += attribute(`xmlns:${prefixOf(module)}`, namespace);
    }
    return start;
  }
}

/** Keys come first, and an operation's parameters in the model's order (RFC 7950 sections 7.8.5 and 7.14.4). */
function childrenInOrder(parent: SchemaNode, object: JsonObject, embedded: Embedded | undefined): SchemaNode[] {
  const { keys } = parent;
  const nodes = keys.filter((key) => getMember(object, key.member) !== undefined);
  for (const member of Object.keys(object)) {
    if (object[member] === undefined || member.startsWith("@")) continue;
    const node = parent.child(member);
    if (embedded && !node?.isData) continue;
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
