import {
  type Alias,
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  type Node,
  type Scalar,
  visit,
  type YAMLMap,
} from "yaml";
import type { SchemaNode } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import type { PlacedDiagnostic } from "../reports/file-diagnostics.js";
import { concatenate, pinned, SourceError, type TracedText } from "../text/traced-text.js";
import { typePlainScalar } from "./scalars.js";
import type { SchemaGuide } from "./schema-guide.js";

/** Stands for a value that a tool fetches or decrypts, such as Ansible's `!vault`. */
export const TAGGED_VALUE = "{{yaml-tag}}";

const CORE_TAG = "tag:yaml.org,2002:";
const TEXT_TAGS = ["!", "!unsafe", `${CORE_TAG}str`, `${CORE_TAG}binary`];
const MAX_NESTING = 256;
/** How many values aliases may add: a few lines of them can stand for billions. */
const MAX_REPEATED_VALUES = 1_000_000;

interface Member {
  readonly name: string;
  readonly offset: number;
  readonly value: unknown;
}

/** Writes one YAML document as JSON that is traced to it, with aliases and merge keys expanded. */
export class JsonWriter {
  readonly diagnostics: PlacedDiagnostic[] = [];
  hasTaggedValues = false;
  private readonly pieces: TracedText[] = [];
  private readonly anchored = new Map<Alias, Node | undefined>();
  private valuesLeft = MAX_REPEATED_VALUES;

  constructor(
    private readonly document: Document,
    private readonly guide: SchemaGuide,
  ) {
    // The library's own look-up walks the whole document for each alias.
    const anchors = new Map<string, Node>();
    visit(document, {
      Node: (_, node) => {
        this.valuesLeft++;
        if (isAlias(node)) this.anchored.set(node, anchors.get(node.source));
        else if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  write(): TracedText {
    const root = this.resolve(this.document.contents, 0);
    if (!isMap(root)) throw new SourceError("a YAML payload is a mapping, such as module:node: ...", offsetOf(root));
    this.mapping(root, 0, (name) => this.guide.roots(name));
    return concatenate(this.pieces);
  }

  /** `fallback` is the place of a value that is not written at all. */
  private value(written: unknown, nodes: readonly SchemaNode[], depth: number, fallback: number): void {
    const node = this.resolve(written, depth);
    const offset = offsetOf(written, fallback);
    if (node?.tag && !node.tag.startsWith(CORE_TAG) && !TEXT_TAGS.includes(node.tag)) this.tagged(node.tag, offset);
    else if (isMap(node)) this.mapping(node, depth, (name) => this.guide.children(nodes, name));
    else if (isSeq(node)) {
      // The array of an empty leaf holds a null, and not that leaf's value again.
      const entries = nodes.filter(({ isRepeated }) => isRepeated);
      this.put("[", offset);
      for (const [index, item] of node.items.entries()) {
        if (index > 0) this.put(",", offset);
        this.value(item, entries, depth + 1, offset);
      }
      this.put("]", offset);
    } else this.scalar(node as Scalar | undefined, nodes, offset);
  }

  private mapping(map: YAMLMap, depth: number, nodesFor: (name: string) => readonly SchemaNode[]): void {
    this.put("{", offsetOf(map));
    for (const [index, { name, offset, value }] of this.membersOf(map, depth).entries()) {
      this.put(`${index > 0 ? "," : ""}${JSON.stringify(name)}:`, offset);
      this.value(value, nodesFor(name), depth + 1, offset);
    }
    this.put("}", offsetOf(map));
  }

  /** A mapping's own members win over those merged in with `<<`, and earlier merges over later ones. */
  private membersOf(map: YAMLMap, depth: number): Member[] {
    const members: Member[] = [];
    const merged: unknown[] = [];
    for (const { key: written, value } of map.items) {
      const key = isAlias(written) ? this.resolve(written, depth) : written;
      const offset = offsetOf(written, offsetOf(map));
      if (!isScalar(key)) throw new SourceError("a key must be the name of a node", offset);
      if (key.value !== "<<" || key.type !== "PLAIN") members.push({ name: String(key.value), offset, value });
      else {
        const source = this.resolve(value, depth);
        merged.push(...(isSeq(source) ? source.items : [value]));
      }
    }
    const names = new Set(merged.length > 0 ? members.map(({ name }) => name) : []);
    for (const written of merged) {
      const source = this.resolve(written, depth);
      if (!isMap(source)) throw new SourceError("<< merges mappings only", offsetOf(written, offsetOf(map)));
      const added = this.membersOf(source, depth + 1).filter(({ name }) => !names.has(name));
      this.valuesLeft -= source.items.length - added.length;
      for (const member of added) {
        names.add(member.name);
        members.push(member);
      }
    }
    return members;
  }

  private scalar(node: Scalar | undefined, nodes: readonly SchemaNode[], offset: number): void {
    const text = node?.source ?? "";
    const isText = node?.tag ? TEXT_TAGS.includes(node.tag) : node !== undefined && node.type !== "PLAIN";
    if (isText) return this.put(JSON.stringify(node?.tag?.endsWith("binary") ? text.replace(/\s/g, "") : text), offset);
    const { json, warning: message } = typePlainScalar(text, nodes);
    this.put(json, offset);
    if (message)
      this.diagnostics.push({ diagnostic: { severity: "warning", tag: "yaml-scalar", path: "", message }, offset });
  }

  private tagged(tag: string, offset: number): void {
    const message = `not checked: the tag ${quote(tag)} stands for a value that is not in the file`;
    this.diagnostics.push({ diagnostic: { severity: "info", tag: "not-checked", path: "", message }, offset });
    this.hasTaggedValues = true;
    this.put(JSON.stringify(TAGGED_VALUE), offset);
  }

  private resolve(written: unknown, depth: number): Exclude<Node, Alias> | undefined {
    const offset = offsetOf(written);
    if (depth > MAX_NESTING) throw new SourceError("the YAML is nested too deeply, or an alias holds itself", offset);
    if (--this.valuesLeft < 0) throw new SourceError("the aliases expand to too much data", offset);
    const node = isAlias(written) ? this.anchored.get(written) : written;
    if (!node && isAlias(written))
      throw new SourceError(`no anchor ${quote(written.source)} comes before this alias`, offset);
    return (node ?? undefined) as Exclude<Node, Alias> | undefined;
  }

  private put(json: string, offset: number): void {
    this.pieces.push(pinned(json, offset));
  }
}

function offsetOf(node: unknown, fallback: number = 0): number {
  return (node as Partial<Node> | null | undefined)?.range?.[0] ?? fallback;
}
