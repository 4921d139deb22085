// Every form of data that is accepted beyond the standards, in one place. `strict` accepts none of them.
import type { BareDiagnostic } from "../data/diagnostics.js";
import { getMember, isObject, isScalar, type JsonObject, RawNumber } from "../data/values.js";
import type { Dialect, LeafDialect } from "../schema/dialect.js";
import type { Model } from "../schema/model.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar, TypeSpec } from "../schema/tables.js";
import { decodeBase64, encodeBase64 } from "../text/base64.js";
import { printable, quote, shorten } from "../text/printable.js";
import { leafType, Mismatch, typeOfValue, type ValueScope } from "../types/leaf-type.js";
import { referencedName } from "./path-form.js";

/** What a tolerated form stands for, and what its author should change, if anything. */
export interface Tolerated<Result> {
  readonly result: Result;
  readonly advice?: string;
}

export function advise(advice: string): BareDiagnostic {
  return { severity: "warning", tag: "dialect", message: advice };
}

const XML_SPACE = /^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g;
const SCHEMA_INSTANCE = "http://www.w3.org/2001/XMLSchema-instance";
/** Cisco NSO and ConfD. */
const VENDOR_WRAPPERS = [{ name: "config", namespace: "http://tail-f.com/ns/config/1.0" }];
/** Junos marks statements with the first two, NSO with the others. */
const BARE_VENDOR_ATTRIBUTES = ["inactive", "protect", "annotation", "tags"];

export class Tolerance {
  private readonly dialect: Dialect;

  constructor(
    model: Model,
    readonly strict: boolean = false,
  ) {
    this.dialect = (!strict && model.options.dialect) || {};
  }

  aliasesOf(node: SchemaNode): string[] {
    return (this.dialect.aliases ?? []).filter((entry) => entry.node === node.qualifiedName).map(({ alias }) => alias);
  }

  /** The names of the nodes that go by `alias`. */
  namesFor(alias: string): string[] {
    return (this.dialect.aliases ?? []).filter((entry) => entry.alias === alias).map(({ node }) => node.split(":")[1]!);
  }

  isSearchedLast(node: SchemaNode): boolean {
    return node.parent?.parent
      ? this.isSearchedLast(node.parent)
      : this.dialect.searchedLast?.includes(node.qualifiedName) === true;
  }

  /** The children that a name could mean: with its module left out, or as an alias. */
  childrenNamed(parent: SchemaNode, module: string | undefined, name: string): SchemaNode[] {
    const exact = parent.childIn(module ?? parent.module, name);
    if (exact || this.strict) return exact ? [exact] : [];
    return parent.children.filter(
      (child) =>
        (module ?? child.module) === child.module && (child.name === name || this.aliasesOf(child).includes(name)),
    );
  }

  /** The value that a key of the parent list is taken to have in a URL that goes on to `node`. */
  impliedKey(node: SchemaNode, key: string | undefined): string | undefined {
    return this.dialect.impliedKeys?.find((entry) => entry.node === node.qualifiedName && entry.key === key)?.value;
  }

  leaf(node: SchemaNode): LeafDialect | undefined {
    if (!node.type) return undefined;
    return this.dialect.leaves?.find(({ name, modules }) => name === node.name && modules.includes(node.module));
  }

  /** The name that a leafref written as a path refers to; undefined for any other text. */
  nameInPath(type: TypeSpec, text: string): string | undefined {
    const name = this.strict || type.kind !== "leafref" ? text : referencedName(text);
    return name === text ? undefined : name;
  }

  /** What to say of a leafref that is written as a plain name, where the server needs a path. */
  shortNameAdvice(node: SchemaNode, value: unknown): string | undefined {
    const { pathForm, builtInValues } = this.leaf(node) ?? {};
    if (!pathForm || typeof value !== "string" || builtInValues?.includes(value) || value.includes('="'))
      return undefined;
    return `OpenDaylight finds a ${node.name} only by its path; write ${printable(pathForm(shorten(referencedName(value))))}`;
  }

  /** Whether an input may omit this container although it has mandatory nodes. */
  mayOmit(container: SchemaNode): boolean {
    let input = container.inDatastore || container.kind !== "container" ? undefined : container.parent;
    while (input && input.kind !== "input") input = input.parent;
    if (!input) return false;
    const namespaces = [input, container].map(({ modules, module }) => modules.get(module)?.namespace ?? "");
    return this.dialect.lenientInputs?.some((start) => namespaces.some((each) => each.startsWith(start))) === true;
  }

  /** A wrapper that a vendor's tools save configuration in. */
  isVendorWrapper(name: string, namespace: string | undefined): boolean {
    return !this.strict && VENDOR_WRAPPERS.some((wrapper) => wrapper.name === name && wrapper.namespace === namespace);
  }

  /** An attribute that no loaded module defines. `owner` is its namespace or module, and empty where it has none. */
  isVendorAttribute(owner: string, name: string): boolean {
    return !this.strict && (owner !== "" || BARE_VENDOR_ATTRIBUTES.includes(name));
  }

  /** One object, or one value, in place of a list of one. */
  list(value: unknown): Tolerated<unknown[]> | undefined {
    if (this.strict || value === null) return undefined;
    return { result: [value], advice: "RFC 7951 writes a list as an array, even with one entry; add [ ] around it" };
  }

  /** An editor's hint, such as `xsi:schemaLocation`, which is no data. */
  isEditorHint(namespace: string, name: string): boolean {
    return !this.strict && namespace === SCHEMA_INSTANCE && /^(noNamespaceS|s)chemaLocation$/.test(name);
  }

  /** Text that its type refused: a leafref as a path, white space around what is no string, base64 with stray bits. */
  text(type: TypeSpec, text: string, scope: ValueScope): Tolerated<Scalar> | undefined {
    if (this.strict) return undefined;
    const name = this.nameInPath(type, text);
    if (name !== undefined) return readAs(type, name, scope) && { result: text };
    const trimmed = readAs(type, text.replace(XML_SPACE, ""), scope);
    if (trimmed && trimmed.kind !== "string") return { result: trimmed.value };
    const packed = text.replace(/[ \t\r\n]+/g, "");
    const bytes = decodeBase64(packed);
    const binary = bytes && readAs(type, encodeBase64(bytes), scope);
    if (binary?.kind !== "binary") return undefined;
    const advice = `the base64 ${quote(packed)} ends in stray bits; write ${quote(String(binary.value))}`;
    return binary.value === packed ? { result: packed } : { result: binary.value, advice };
  }

  /** A JSON value that its type refused: the same, or a number or boolean with the wrong quoting. */
  json(type: TypeSpec, value: unknown, scope: ValueScope): Tolerated<Scalar> | undefined {
    if (this.strict) return undefined;
    if (typeof value === "string") {
      const unquoted = value === "" ? undefined : readAs(type, value, scope);
      if (unquoted) return { result: unquoted.value, advice: `RFC 7951 writes ${quote(value)} without quotes` };
      return value.trim() === "" ? undefined : this.text(type, value, scope);
    }
    const isExact = typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
    const digits = value instanceof RawNumber ? value.text : isExact ? String(value) : "";
    const wide = digits === "" ? undefined : readAs(type, digits, scope);
    if (wide?.kind !== "int64" && wide?.kind !== "uint64" && wide?.kind !== "decimal64") return undefined;
    return { result: wide.value, advice: `RFC 7951 writes a ${wide.kind} in quotes: "${digits}"` };
  }

  /** Gives a list entry the `config` leaves that its keys refer to, where the payload left them out. */
  withKeyTargets(list: SchemaNode, entry: JsonObject): JsonObject {
    let filled = entry;
    for (const { key, container, leaf } of this.strict ? [] : keyTargets(list)) {
      const value = getMember(filled, key);
      const inside = getMember(filled, container) ?? {};
      if (!isScalar(value) || !isObject(inside) || getMember(inside, leaf) !== undefined) continue;
      filled = { ...filled, [container]: { [leaf]: value, ...inside } };
    }
    return filled;
  }
}

function readAs(type: TypeSpec, text: string, scope: ValueScope): { value: Scalar; kind: string } | undefined {
  const value = leafType(type).fromText(text, scope);
  return value instanceof Mismatch ? undefined : { value, kind: typeOfValue(type, value).kind };
}

const keyTargets = perNode((list: SchemaNode) =>
  list.keys.flatMap(({ member: key, type }) => {
    const leaf =
      type?.kind === "leafref" && /^\.\.\/(?:[\w.-]+:)?config\/(?:[\w.-]+:)?([\w.-]+)$/.exec(type.path.xpath);
    const container = list.child("config");
    return leaf && container?.kind === "container" && container.child(leaf[1]!)
      ? [{ key, container: container.member, leaf: leaf[1]! }]
      : [];
  }),
);
