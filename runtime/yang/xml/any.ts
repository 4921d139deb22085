// The content of anydata and anyxml, which has no schema to say how it maps between XML and JSON. The mapping here
// is the obvious one, with marks added only where it would lose something (see docs/library.md).

import { getMember, isObject, type JsonObject, RawNumber, setMember, splitName } from "../data/values.js";
import type { ModuleSpec } from "../schema/tables.js";
import { escapeAttribute, escapeText, prefixOf } from "./escape.js";
import type { Attribute, Namespaces } from "./scanner.js";

export interface AnyElement {
  readonly name: string;
  readonly namespace: string;
  readonly namespaces: Namespaces;
  readonly attributes: readonly Attribute[];
  readonly content: (AnyElement | string)[];
  /** Where its start tag is in the text. */
  readonly offset: number;
}

type Modules = ReadonlyMap<string, ModuleSpec>;

/** The attribute `as` in this namespace says what JSON an element was, where its XML does not. */
const HINTS = "urn:yangcast:json";
const UNKNOWN_MODULE = "urn:yangcast:module:";
const PLAIN_SCALAR = /^(?:true|false|0|-?[1-9]\d{0,8})$/;
export const MIXED = "#content";
/** Holds, as JSON text, a whole content that elements cannot stand for. */
const VERBATIM = "json";
/** The module of an attribute in no namespace: other tools refuse a bare name under "@". */
const NO_NAMESPACE = "_ns.";

/** The element that each value read from XML came from, so that it can be written or read again unchanged. */
export const xmlOrigins = new WeakMap<object, AnyElement>();

/** The pattern is inside, since making it at start-up takes a millisecond. */
function isName(text: string): boolean {
  return /^(?:[A-Za-z_][\w.-]*:)?[\p{L}_][\p{L}\p{N}_.-]*$/u.test(text);
}

function moduleFor(modules: Modules, namespace: string): string {
  const known = [...modules.values()].find((module) => module.namespace === namespace);
  if (known || namespace.startsWith(UNKNOWN_MODULE)) return known?.name ?? namespace.slice(UNKNOWN_MODULE.length);
  const escaped = encodeURIComponent(namespace).replace(/[^A-Za-z0-9%-]/g, (c) => `%${c.charCodeAt(0).toString(16)}`);
  return `_ns.${escaped.replaceAll("%", ".")}`;
}

function namespaceFor(modules: Modules, module: string): string {
  try {
    if (module.startsWith("_ns.")) return decodeURIComponent(module.slice(4).replaceAll(".", "%"));
  } catch {
    // Then it is an ordinary name that happens to start like ours.
  }
  return modules.get(module)?.namespace ?? UNKNOWN_MODULE + module;
}

export function anyToJson(modules: Modules, element: AnyElement, isAnydata: boolean): unknown {
  const verbatim = element.content.find((item) => typeof item !== "string" && item.namespace === HINTS);
  if (typeof verbatim === "object")
    return scalarOf(modules, verbatim, verbatim.content.filter((item) => typeof item === "string").join(""));
  const converted = toJson(modules, { ...element, attributes: [] });
  const isEmpty = typeof converted === "string" && (isAnydata ? converted.trim() : converted) === "";
  const value = isEmpty ? {} : converted;
  if (isObject(value)) xmlOrigins.set(value, element);
  return value;
}

function hintsOf({ attributes }: AnyElement): string[] {
  return attributes.find(({ namespace }) => namespace === HINTS)?.value.split(" ") ?? [];
}

function toJson(modules: Modules, element: AnyElement): unknown {
  const children = element.content.filter((item) => typeof item !== "string");
  const text = element.content.filter((item) => typeof item === "string").join("");
  const attributes = element.attributes.filter(({ namespace }) => namespace !== HINTS);
  if (children.length === 0 && attributes.length === 0) return scalarOf(modules, element, text);

  const object: JsonObject = {};
  const qualified = ({ name, namespace }: AnyElement | Attribute): string => `${moduleFor(modules, namespace)}:${name}`;
  const memberOf = (child: AnyElement): string =>
    child.namespace === element.namespace && !hintsOf(child).includes("qualified") ? child.name : qualified(child);
  if (attributes.length > 0) object["@"] = Object.fromEntries(attributes.map((item) => [qualified(item), item.value]));
  if (text.trim() !== "") {
    object[MIXED] = element.content.map((item) =>
      typeof item === "string" ? item : { [memberOf(item)]: toJson(modules, item) },
    );
    return object;
  }
  const groups = new Map<string, AnyElement[]>();
  for (const child of children) {
    const member = memberOf(child);
    if (!groups.get(member)?.push(child)) groups.set(member, [child]);
  }
  for (const [member, group] of groups) {
    const values = group.map((child) => toJson(modules, child));
    setMember(object, member, group.length > 1 || hintsOf(group[0]!).includes("entry") ? values : values[0]);
  }
  return object;
}

function scalarOf(modules: Modules, element: AnyElement, text: string): unknown {
  const hints = hintsOf(element);
  if (hints.includes("string")) return text;
  if (hints.includes("object")) return {};
  if (hints.includes("null")) return null;
  if (hints.includes("number") && /^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/i.test(text)) return new RawNumber(text);
  if (hints.includes("json") || PLAIN_SCALAR.test(text)) {
    try {
      return JSON.parse(text);
    } catch {
      return text;
    }
  }
  const [prefix, name] = splitName(text);
  const namespace = prefix && isName(text) ? element.namespaces.get(prefix) : undefined;
  return namespace === undefined ? text : `${moduleFor(modules, namespace)}:${name}`;
}

/** The XML between the tags of an anydata or anyxml node in `module`. */
export function anyToXml(modules: Modules, module: string, value: unknown, isAnydata: boolean): string {
  const origin = isObject(value) ? xmlOrigins.get(value) : undefined;
  if (origin) return contentAsRead(origin, new Map());
  // Anydata's "@" holds the node's own annotations, which are written with its tag.
  const content = isAnydata ? { ...(value as JsonObject), "@": {} } : value;
  if (isElementLike(content) && (isAnydata || !("@" in content))) return membersToXml(modules, module, content);
  const hints = value === "" || isObject(value) ? [value === "" ? "string" : "json"] : hintFor(value);
  const text = value === null ? "" : escapeText(textOf(value));
  return hints.length === 0
    ? text
    : `<${VERBATIM}${attribute("xmlns", HINTS)}${hintAttributes(hints)}>${text}</${VERBATIM}>`;
}

/** Writes the content with the prefixes that it was read under, since its values may use any of them. */
export function contentAsRead({ content }: AnyElement, declared: Namespaces): string {
  const items = content.map((item) => {
    if (typeof item === "string") return item.trim() === "" ? item : escapeText(item);
    const namespaces = new Map([...item.namespaces, ["", item.namespace]]);
    const fresh = [...namespaces].filter(
      ([prefix, namespace]) => prefix !== "xml" && declared.get(prefix) !== namespace,
    );
    const attributes = [
      ...fresh.map(([prefix, namespace]) => attribute(prefix ? `xmlns:${prefix}` : "xmlns", namespace)),
      ...item.attributes.map(({ written, value }) => attribute(written, value)),
    ];
    return `<${item.name}${attributes.join("")}>${contentAsRead(item, namespaces)}</${item.name}>`;
  });
  return items.join("");
}

export function attribute(name: string, value: string): string {
  return ` ${name}="${escapeAttribute(value)}"`;
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : value instanceof RawNumber ? value.text : JSON.stringify(value);
}

function isElementLike(value: unknown): value is JsonObject {
  if (!isObject(value)) return false;
  return Object.entries(value).every(([member, inner]) => {
    if (member === MIXED)
      return Array.isArray(inner) && inner.every((item) => typeof item === "string" || isElementLike(item));
    if (member !== "@") return isName(member);
    return isObject(inner) && Object.entries(inner).every(([name, text]) => isName(name) && typeof text === "string");
  });
}

function membersToXml(modules: Modules, module: string, object: JsonObject): string {
  const members = Object.entries(object).map(([member, value]) => {
    if (member === "@") return "";
    if (member === MIXED) {
      const items = value as (string | JsonObject)[];
      return items
        .map((item) => (typeof item === "string" ? escapeText(item) : membersToXml(modules, module, item)))
        .join("");
    }
    const entries: unknown[] = Array.isArray(value) && value.length > 0 ? value : [value];
    const hints = entries === value && entries.length === 1 ? ["entry"] : [];
    return entries.map((entry) => elementToXml(modules, module, member, entry, hints)).join("");
  });
  return members.join("");
}

function elementToXml(modules: Modules, parent: string, member: string, value: unknown, listHints: string[]): string {
  const [module = parent, name] = splitName(member);
  const prefixed = new Set<string>();
  let attributes = module === parent ? "" : attribute("xmlns", namespaceFor(modules, module));
  for (const [written, text] of Object.entries((isElementLike(value) && getMember(value, "@")) || {})) {
    const [owner, local] = splitName(written.replace(`${NO_NAMESPACE}:`, ""));
    const isXml = owner !== undefined && namespaceFor(modules, owner).startsWith("http://www.w3.org/XML/");
    if (owner !== undefined && !isXml) prefixed.add(owner);
    attributes += attribute(owner === undefined ? local : `${isXml ? "xml" : prefixOf(owner)}:${local}`, String(text));
  }
  const [valueModule] = typeof value === "string" && isName(value) ? splitName(value) : [];
  if (valueModule && (modules.has(valueModule) || valueModule.startsWith("_ns."))) prefixed.add(valueModule);
  for (const owner of prefixed) attributes += attribute(`xmlns:${prefixOf(owner)}`, namespaceFor(modules, owner));
  attributes += hintAttributes([
    ...listHints,
    ...(member === `${parent}:${name}` ? ["qualified"] : []),
    ...hintFor(value),
  ]);
  const content = isElementLike(value)
    ? membersToXml(modules, module, value)
    : value === null
      ? ""
      : escapeText(textOf(value));
  return `<${name}${attributes}>${content}</${name}>`;
}

function hintAttributes(hints: readonly string[]): string {
  return hints.length === 0 ? "" : attribute("xmlns:_json", HINTS) + attribute("_json:as", hints.join(" "));
}

function hintFor(value: unknown): string[] {
  if (value === null) return ["null"];
  if (typeof value === "string") return PLAIN_SCALAR.test(value) ? ["string"] : [];
  if (isElementLike(value)) return Object.keys(value).length === 0 ? ["object"] : [];
  if (typeof value === "object" && !(value instanceof RawNumber)) return ["json"];
  return PLAIN_SCALAR.test(textOf(value)) ? [] : ["number"];
}
