// Turns XML into RFC 7951 values as it is scanned. It reports what only XML can get wrong, and values that have to be
// read to be converted; strings and everything else are left to the checks that both encodings share.
import type { Context } from "../check/context.js";
import { needsNoValue } from "../check/edits.js";
import { checkTextLeaf } from "../check/leaves.js";
import { ListCheck, LONG_LIST } from "../check/list-check.js";
import { duplicate, isGuest, type KnownRoot, resolveNode, standInForMisspelt } from "../check/members.js";
import type { StructureCheck } from "../check/structure.js";
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { LONGEST_TOKEN, MOST_DIAGNOSTICS, TOO_LONG } from "../data/limits.js";
import { GUESTS, Guests } from "../data/stand-ins.js";
import { getMember, type JsonObject, setMember, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import { valueScope } from "../path/instance-path.js";
import type { WrittenNode } from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { Joiner } from "../text/joiner.js";
import { printable, quote } from "../text/printable.js";
import { Mismatch } from "../types/contract.js";
import { CANONICAL_SCOPE, type ValueScope } from "../types/leaf-type.js";
import { type AnyElement, anyToJson } from "./any.js";
import { readAttributes } from "./attributes.js";
import { type Frame, keepAnnotations, newFrame, operationAt, planOf, strayText, withKeysFirst } from "./frame.js";
import type { Attribute, Namespaces, XmlHandler, XmlScanner } from "./scanner.js";
import { xpathToJson } from "./xpath-value.js";

export interface XmlLayout {
  readonly parent: SchemaNode;
  readonly root: KnownRoot | undefined;
  /** The number of elements around the roots. */
  readonly wrapperDepth: number;
  /** An element beside the roots that belongs to the wrapper. */
  readonly ignored: string | undefined;
}

const NOT_SPACE = /[^ \t\r\n]/;

/** Where the events come from: a scanner, or elements that were kept. */
export interface XmlSource extends Pick<XmlScanner, "namespaces" | "start" | "afterSpace" | "fail"> {
  run(handler: XmlHandler): void;
}

/** See `Guests`. */
export class XmlGuests extends Guests {
  readonly elements: AnyElement[] = [];
}

export function readXml(context: Context, structure: StructureCheck, source: XmlSource, layout: XmlLayout): JsonObject {
  context.isFromXml = true;
  const reader = new XmlReader(context, structure, source, layout);
  source.run(reader);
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
  /** Whether the outermost of those is a guest, which has no frame. */
  private isInGuest = false;
  private lastNamespace: string | undefined;
  private lastModule: string | undefined;
  private scope: { namespaces: Namespaces; node: SchemaNode; scope: ValueScope } | undefined;
  private hasAdvisedNamespace = false;

  constructor(
    private readonly context: Context,
    private readonly structure: StructureCheck,
    private readonly scanner: XmlSource,
    private readonly layout: XmlLayout,
  ) {
    this.frame = newFrame(undefined, planOf(layout.parent), -1, this.members);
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
    else if (this.any.length > 1 || this.isInGuest) {
      this.any.pop();
      this.isInGuest &&= this.any.length > 0;
    } else if (!frame.parent) {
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
      const diagnostic = errorDiagnostic("unknown-element", `${quote(name)} stands outside the payload's wrapper`);
      this.reportHere(this.frame, diagnostic, name);
      this.skipping = 1;
    }
  }

  private openAny(name: string, namespace: string, attributes: readonly Attribute[]): AnyElement {
    const { namespaces, start: offset } = this.scanner;
    const element = { name, namespace, namespaces, attributes, content: [], offset };
    this.any.at(-1)?.content.push(element);
    this.any.push(element);
    return element;
  }

  /** Keeps an element that is not its parent's own data, and says whether this is one. */
  private openGuest(object: JsonObject, written: WrittenNode, attributes: readonly Attribute[]): boolean {
    const { node, parent } = this.frame;
    if (!(parent || (node.isMountPoint && !this.layout.root)) || !isGuest(this.context, node, written)) return false;
    const guests = (object[GUESTS] ??= new XmlGuests()) as XmlGuests;
    guests.elements.push(this.openAny(written.name, written.namespace!, attributes));
    return (this.isInGuest = true);
  }

  private openNode(name: string, namespace: string, attributes: readonly Attribute[]): boolean {
    const parent = this.frame;
    if (!parent.object) {
      const message = `the ${parent.node.kind} "${parent.node.name}" holds a value, not the element ${quote(name)}`;
      this.reportHere(parent, errorDiagnostic("unknown-element", message, { value: name }));
      return false;
    }
    const module = this.moduleOf(namespace);
    let plan = parent.parent ? parent.plan.children.get(name) : undefined;
    if (!plan || plan.node.module !== module) {
      const exact = module !== undefined && parent.parent ? parent.node.childIn(module, name) : undefined;
      if (!exact?.isData && this.openGuest(parent.object, { name, module, namespace }, attributes)) return true;
      const found = exact?.isData ? exact : this.resolve(name, module, namespace);
      if (!found) return false;
      plan = planOf(found);
      if (found === exact) parent.plan.children.set(name, plan);
    }
    const { node, content, bit } = plan;
    const { isRepeated } = node;
    const earlier = (parent.seen & bit) === 0 ? undefined : getMember(parent.object, node.member);
    parent.seen |= bit;
    parent.children++;
    if (earlier !== undefined && !isRepeated) {
      this.reportHere(locate(parent, node), duplicate(name));
      return false;
    }
    const index = !isRepeated
      ? -1
      : earlier instanceof ListCheck
        ? earlier.count
        : ((earlier as unknown[] | undefined)?.length ?? 0);
    this.frame = newFrame(parent, plan, index, content === "members" ? {} : undefined);
    if (parent.index >= 0 && parent.children > 1 && content !== "members") this.checkKeyOrder(parent, node);
    if (attributes.length > 0) {
      this.frame.annotations = readAttributes(
        this.context,
        this.frame,
        attributes,
        this.scopeOf(this.frame),
        this.scanner.start,
      );
    }
    if (content === "any") this.openAny(name, namespace, attributes);
    return true;
  }

  private moduleOf(namespace: string): string | undefined {
    if (namespace !== this.lastNamespace) {
      this.lastNamespace = namespace;
      this.lastModule = this.context.model.moduleOfNamespace(namespace);
    }
    return this.lastModule;
  }

  /** For a root, or a name that is not exactly a child's. */
  private resolve(name: string, module: string | undefined, namespace: string): SchemaNode | undefined {
    const { frame } = this;
    if (!frame.parent && name === this.layout.ignored) return undefined;
    const pinpoint = { name, offset: this.scanner.start };
    const root = frame.parent ? undefined : this.layout.root;
    const { counts } = this.context.report;
    const errorsBefore = counts.error;
    const node = resolveNode(this.context, frame, { name, module, namespace }, pinpoint, root);
    if (counts.error > errorsBefore && errorsBefore < MOST_DIAGNOSTICS) (frame.unknown ??= []).push(name);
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
    this.reportHere(
      this.frame,
      errorDiagnostic("bad-element", `in XML a list's keys come first, in this order: ${order}`),
    );
  }

  private contentOf(frame: Frame): unknown {
    const { node, object, moreText } = frame;
    const text = moreText ? frame.text + moreText.toString() : frame.text;
    // An object has text only where a placeholder stands for some of its content.
    if (object && text !== "") return new Unchecked(text);
    if (object && frame.unknown) standInForMisspelt(this.context, node, object, frame.unknown);
    if (object) return frame.hasLateKey ? withKeysFirst(node, object) : object;
    if (!node.type) return anyToJson(node.modules, this.any.pop()!, node.kind === "anydata");
    frame.entry = text;
    const { operation } = this.context;
    if (operation && text.trim() === "" && needsNoValue(node, operationAt(frame) ?? operation)) return "";
    const { content, plainType } = frame.plan;
    const plain = this.context.options.isPlaceholder ? undefined : plainType?.fromText(text, CANONICAL_SCOPE);
    if (plain !== undefined && !(plain instanceof Mismatch)) return plain;
    if (content === "xpath") return xpathToJson(text, this.scopeOf(frame));
    if (content === "value") return checkTextLeaf(this.context, frame, node.type, text, this.scopeOf(frame));
    // A slice of 13 characters or more points into its chunk and would keep all of it alive.
    return text.length < 13 || this.context.options.checkOnly ? text : ` ${text}`.slice(1);
  }

  private store(frame: Frame, into: JsonObject, value: unknown): void {
    const { node, index, annotations } = frame;
    if (annotations) keepAnnotations(frame, into, value, annotations);
    if (index <= 0) return setMember(into, node.member, index < 0 ? value : [value]);
    const entries = into[node.member] as unknown[] | ListCheck;
    if (entries instanceof ListCheck) entries.add(value);
    else if (entries.push(value) === LONG_LIST && !this.context.operation) {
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
    const scope = {
      ...valueScope(model, module, { moduleOf, inherits: false }),
      declarationOf,
      namespaceOf: (prefix: string) => namespaces.get(prefix),
    };
    this.scope = { namespaces, node, scope };
    return this.scope.scope;
  }

  private reportHere(at: Location, diagnostic: BareDiagnostic, name?: string): void {
    this.context.report.add(at, diagnostic, { name, offset: this.scanner.start });
  }
}
