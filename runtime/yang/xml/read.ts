// Turns XML into RFC 7951 values as it is scanned. It reports what only XML can get wrong, and values that have to be
// read to be converted; strings and everything else are left to the checks that both encodings share.
import { findAnnotation, unknownAnnotation } from "../check/annotations.js";
import type { Context } from "../check/context.js";
import { checkTextLeaf } from "../check/leaves.js";
import { ListCheck } from "../check/list-check.js";
import { duplicate, type KnownRoot, resolveNode } from "../check/members.js";
import { LONG_LIST, type StructureCheck } from "../check/structure.js";
import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { LONGEST_TOKEN, TOO_LONG } from "../data/limits.js";
import { getMember, isObject, type JsonObject, setMember, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { valueScope } from "../path/instance-path.js";
import { type Location, locate } from "../report/location.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { Joiner } from "../text/joiner.js";
import { printable, quote } from "../text/printable.js";
import { builtInTypes, type ValueScope } from "../types/leaf-type.js";
import { type AnyElement, anyToJson } from "./any.js";
import { type Attribute, type Namespaces, type XmlHandler, XmlScanner } from "./scanner.js";
import { holdsXPath, xpathToJson } from "./xpath-value.js";

interface Frame extends Location {
  readonly parent: Frame | undefined;
  entry: unknown;
  /** Undefined in a leaf. */
  readonly object: JsonObject | undefined;
  text: string;
  /** The text that follows a comment or a CDATA section in a leaf. */
  moreText: Joiner | undefined;
  children: number;
  hasLateKey: boolean;
  annotations: JsonObject | undefined;
}

export interface XmlLayout {
  readonly parent: SchemaNode;
  readonly root: KnownRoot | undefined;
  /** The number of elements around the roots. */
  readonly wrapperDepth: number;
  /** An element beside the roots that belongs to the wrapper. */
  readonly ignored: string | undefined;
}

const NOT_SPACE = /[^ \t\r\n]/;
const holdsOnlyStrings = perNode((leaf: SchemaNode) => builtInTypes(leaf.type!).every(({ kind }) => kind === "string"));

export function readXml(context: Context, structure: StructureCheck, bytes: Uint8Array, layout: XmlLayout): JsonObject {
  context.isFromXml = true;
  const scanner = new XmlScanner(bytes);
  const reader = new XmlReader(context, structure, scanner, layout);
  scanner.run(reader);
  return reader.members;
}

class XmlReader implements XmlHandler {
  readonly members: JsonObject = {};
  private frame: Frame;
  private wrappersOpen = 0;
  private hasLeftWrapper = false;
  /** How deep inside an element that is skipped. */
  private skipping = 0;
  /** The open elements of anydata or anyxml content. */
  private readonly any: AnyElement[] = [];
  private lastNamespace: string | undefined;
  private lastModule: string | undefined;
  private scope: { namespaces: Namespaces; node: SchemaNode; scope: ValueScope } | undefined;
  private hasAdvisedNamespace = false;

  constructor(
    private readonly context: Context,
    private readonly structure: StructureCheck,
    private readonly scanner: XmlScanner,
    private readonly layout: XmlLayout,
  ) {
    this.frame = newFrame(undefined, layout.parent, -1, this.members);
  }

  open(name: string, namespace: string, attributes: readonly Attribute[]): void {
    if (this.skipping > 0) this.skipping++;
    else if (this.any.length > 0) this.openAny(name, namespace, attributes);
    else if (this.wrappersOpen < this.layout.wrapperDepth) this.openWrapper(name);
    else if (!this.openNode(name, namespace, attributes)) this.skipping = 1;
  }

  text(text: string): void {
    if (this.skipping > 0) return;
    if (this.any.length > 0) this.any.at(-1)!.content.push(text);
    else if (!this.frame.object) this.addToLeaf(this.frame, text);
    else if (!NOT_SPACE.test(text)) return;
    else if (this.context.options.isPlaceholder?.(text.trim())) this.frame.text = text;
    else {
      const offset = this.scanner.afterSpace(this.scanner.start);
      this.context.report.add(this.frame, () => strayText(this.frame, text.trim()), { offset });
    }
  }

  close(): void {
    const { frame } = this;
    if (this.skipping > 0) this.skipping--;
    else if (this.any.length > 1) this.any.pop();
    else if (!frame.parent) {
      this.wrappersOpen--;
      this.hasLeftWrapper = true;
    } else {
      this.store(frame, frame.parent.object!, this.contentOf(frame));
      this.frame = frame.parent;
    }
  }

  private addToLeaf(leaf: Frame, text: string): void {
    if (leaf.text === "") leaf.text = text;
    else {
      (leaf.moreText ??= new Joiner()).add(text);
      if (leaf.text.length + leaf.moreText.length > LONGEST_TOKEN)
        this.scanner.fail(TOO_LONG, this.scanner.start, "too-big");
    }
  }

  private openWrapper(name: string): void {
    if (!this.hasLeftWrapper) this.wrappersOpen++;
    else {
      const diagnostic = fault("unknown-element", `${quote(name)} stands outside the payload's wrapper`);
      this.reportHere(this.frame, diagnostic, name);
      this.skipping = 1;
    }
  }

  private openAny(name: string, namespace: string, attributes: readonly Attribute[]): void {
    const element = { name, namespace, namespaces: this.scanner.namespaces, attributes, content: [] };
    this.any.at(-1)?.content.push(element);
    this.any.push(element);
  }

  private openNode(name: string, namespace: string, attributes: readonly Attribute[]): boolean {
    const parent = this.frame;
    if (!parent.object) {
      const message = `the ${parent.node.kind} "${parent.node.name}" holds a value, not the element ${quote(name)}`;
      this.reportHere(parent, fault("unknown-element", message, { value: name }));
      return false;
    }
    const node = this.resolve(name, namespace);
    if (!node) return false;
    const { kind, isRepeated } = node;
    const earlier = parent.children++ === 0 ? undefined : getMember(parent.object, node.member);
    if (earlier !== undefined && !isRepeated) {
      this.reportHere(locate(parent, node), duplicate(name));
      return false;
    }
    const index = !isRepeated
      ? -1
      : earlier instanceof ListCheck
        ? earlier.count
        : ((earlier as unknown[] | undefined)?.length ?? 0);
    const isAny = kind === "anydata" || kind === "anyxml";
    this.frame = newFrame(parent, node, index, node.type || isAny ? undefined : {});
    if (parent.index >= 0 && parent.children > 1) this.checkKeyOrder(parent, node);
    if (attributes.length > 0) this.annotate(this.frame, attributes);
    if (isAny) this.openAny(name, namespace, attributes);
    return true;
  }

  private resolve(name: string, namespace: string): SchemaNode | undefined {
    if (namespace !== this.lastNamespace) {
      this.lastNamespace = namespace;
      this.lastModule = this.context.model.moduleOfNamespace(namespace);
    }
    const { frame, lastModule: module } = this;
    const exact = module !== undefined && frame.parent ? frame.node.childIn(module, name) : undefined;
    if (exact?.isData) return exact;
    if (!frame.parent && name === this.layout.ignored) return undefined;
    const pinpoint = { name, offset: this.scanner.start };
    const root = frame.parent ? undefined : this.layout.root;
    const node = resolveNode(this.context, frame, { name, module, namespace }, pinpoint, root);
    if (node && namespace === "" && !this.hasAdvisedNamespace) {
      this.hasAdvisedNamespace = true;
      const assumed = this.context.model.modules.get(node.module)!.namespace;
      this.reportHere(locate(frame, node), advise(`${quote(name)} has no namespace; it is read as xmlns="${assumed}"`));
    }
    return node;
  }

  private checkKeyOrder(entry: Frame, node: SchemaNode): void {
    const place = entry.node.keys.indexOf(node);
    if (place < 0 || place >= entry.children - 1) return;
    entry.hasLateKey = true;
    if (!this.context.tolerance.strict) return;
    const order = entry.node.keys.map(({ name }) => name).join(", ");
    this.reportHere(this.frame, fault("bad-element", `in XML a list's keys come first, in this order: ${order}`));
  }

  private annotate(frame: Frame, attributes: readonly Attribute[]): void {
    const { model, tolerance } = this.context;
    for (const { namespace, name, written, value } of attributes) {
      const qualifiedName = `${model.moduleOfNamespace(namespace)}:${name}`;
      const annotation = findAnnotation(model, qualifiedName);
      if (annotation) {
        frame.annotations ??= {};
        frame.annotations[qualifiedName] = checkTextLeaf(
          this.context,
          frame,
          annotation.type,
          value,
          this.scopeOf(frame),
        );
      } else if (!tolerance.isEditorHint(namespace, name)) this.reportHere(frame, unknownAnnotation(model, written));
    }
  }

  private contentOf(frame: Frame): unknown {
    const { node, object, moreText } = frame;
    const text = moreText ? frame.text + moreText.toString() : frame.text;
    // An object has text only where a placeholder stands for some of its content.
    if (object && text !== "") return new Unchecked(text);
    if (object) return frame.hasLateKey ? withKeysFirst(node, object) : object;
    if (!node.type) return anyToJson(node.modules, this.any.pop()!, node.kind === "anydata");
    frame.entry = text;
    if (holdsXPath(node)) return xpathToJson(text, this.scopeOf(frame));
    if (!holdsOnlyStrings(node)) return checkTextLeaf(this.context, frame, node.type, text, this.scopeOf(frame));
    // A slice of 13 characters or more points into its chunk and would keep all of it alive.
    return text.length < 13 || this.context.options.verdictOnly ? text : ` ${text}`.slice(1);
  }

  private store(frame: Frame, into: JsonObject, value: unknown): void {
    const { node, index, annotations } = frame;
    if (annotations) keepAnnotations(frame, into, value, annotations);
    if (index <= 0) return setMember(into, node.member, index < 0 ? value : [value]);
    const entries = into[node.member] as unknown[] | ListCheck;
    if (entries instanceof ListCheck) entries.add(value);
    else if (entries.push(value) === LONG_LIST) {
      const list = this.structure.openList(locate(frame.parent, node), false, true);
      for (const entry of entries) list.add(entry);
      setMember(into, node.member, list);
    }
  }

  private scopeOf({ node }: Frame): ValueScope {
    const { namespaces } = this.scanner;
    if (this.scope?.namespaces === namespaces && this.scope.node.module === node.module) return this.scope.scope;
    const { model } = this.context;
    const moduleOf = (prefix: string): string | undefined => model.moduleOfNamespace(namespaces.get(prefix) ?? "");
    // A fragment with no namespace is read as if it had its node's.
    const module = namespaces.get("") === "" && this.hasAdvisedNamespace ? node.module : moduleOf("");
    const declarationOf = (prefix: string, owner: string): string =>
      `xmlns:${printable(prefix)}="${printable(model.modules.get(owner)?.namespace ?? "")}"`;
    const scope = { ...valueScope(model, module, { moduleOf, inherits: false }), declarationOf };
    this.scope = { namespaces, node, scope };
    return this.scope.scope;
  }

  private reportHere(at: Location, diagnostic: BareDiagnostic, name?: string): void {
    this.context.report.add(at, diagnostic, { name, offset: this.scanner.start });
  }
}

function newFrame(parent: Frame | undefined, node: SchemaNode, index: number, object: JsonObject | undefined): Frame {
  return {
    parent,
    node,
    index,
    entry: object,
    object,
    text: "",
    moreText: undefined,
    children: 0,
    hasLateKey: false,
    annotations: undefined,
  };
}

function withKeysFirst(list: SchemaNode, entry: JsonObject): JsonObject {
  const keys = list.keys.filter(({ member }) => Object.hasOwn(entry, member));
  return { ...Object.fromEntries(keys.map(({ member }) => [member, entry[member]])), ...entry };
}

function keepAnnotations({ node, index }: Frame, into: JsonObject, value: unknown, annotations: JsonObject): void {
  const member = `@${node.member}`;
  if (isObject(value) && node.kind !== "anyxml") value["@"] = annotations;
  else if (index < 0) into[member] = annotations;
  else {
    const sets = (into[member] ??= []) as unknown[];
    while (sets.length < index) sets.push(null);
    sets.push(annotations);
  }
}

function strayText({ parent, node }: Frame, text: string): BareDiagnostic {
  const place = parent ? `inside "${node.name}", which holds only elements` : "outside the root element";
  const cause = /^(\.{3,}|…)/.test(text) ? "; it stands for something left out, so fill it in or remove it" : "";
  return fault("bad-element", `the text ${quote(text)} is not allowed ${place}${cause}`, { value: text.slice(0, 120) });
}
