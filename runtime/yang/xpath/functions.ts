// The functions of XPath 1.0 (section 4) and YANG 1.1 (RFC 7950 section 10).

import { isScalar, splitName } from "../data/values.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { TypeSpec } from "../schema/tables.js";
import { typeOfValue } from "../types/leaf-type.js";
import { compilePattern, type Pattern, PatternError } from "../types/xsd-pattern.js";
import { type FunctionName, XPathError } from "./ast.js";
import { namedNode } from "./axes.js";
import type { Environment, Focus } from "./environment.js";
import type { Instance } from "./instance.js";
import { toBoolean, toNodes, toNumber, toText, type Value } from "./values.js";

/** A function that can go without its argument gets the context node for it. */
type XPathFunction = (args: readonly [Value, Value, ...Value[]], env: Environment, focus: Focus) => Value;

const ofTexts =
  (compute: (...texts: string[]) => Value): XPathFunction =>
  (args) =>
    compute(...args.map(toText));
const ofNumber =
  (compute: (value: number) => number): XPathFunction =>
  ([value]) =>
    compute(toNumber(value));
const ofFirstNode =
  (compute: (node: SchemaNode, env: Environment) => string): XPathFunction =>
  ([nodes], env) => {
    const [first] = toNodes(nodes);
    return first?.parent && !first.isText ? compute(namedNode(first), env) : "";
  };

export const FUNCTIONS: Readonly<Record<FunctionName, XPathFunction>> = {
  last: (_, __, { size }) => size,
  position: (_, __, { position }) => position,
  count: ([nodes]) => toNodes(nodes).length,
  id: () => [],
  "local-name": ofFirstNode((node) => node.name),
  "namespace-uri": ofFirstNode((node, { model }) => model.modules.get(node.module)!.namespace),
  name: ofFirstNode((node, { model }) => `${model.modules.get(node.module)!.prefix}:${node.name}`),
  string: ofTexts((text) => text),
  concat: ofTexts((...texts) => texts.join("")),
  "starts-with": ofTexts((text, start) => text.startsWith(start)),
  contains: ofTexts((text, part) => text.includes(part)),
  "substring-before": ofTexts((text, part) => text.slice(0, Math.max(0, text.indexOf(part)))),
  "substring-after": ofTexts((text, part) => (text.includes(part) ? text.slice(text.indexOf(part) + part.length) : "")),
  substring: ([text, from, length]) => {
    const first = Math.round(toNumber(from));
    const end = length === undefined ? Infinity : first + Math.round(toNumber(length));
    return Array.from(toText(text))
      .filter((_, index) => index + 1 >= first && index + 1 < end)
      .join("");
  },
  "string-length": ofTexts((text) => Array.from(text).length),
  "normalize-space": ofTexts((text) =>
    text
      .split(/[ \t\r\n]+/)
      .filter(Boolean)
      .join(" "),
  ),
  translate: ofTexts((text, from, to) => {
    const [sources, targets] = [Array.from(from), Array.from(to)];
    return Array.from(text, (c) => (sources.includes(c) ? (targets[sources.indexOf(c)] ?? "") : c)).join("");
  }),
  boolean: ([value]) => toBoolean(value),
  not: ([value]) => !toBoolean(value),
  true: () => true,
  false: () => false,
  lang: () => false,
  number: ofNumber((value) => value),
  sum: ([nodes]) => toNodes(nodes).reduce((total, { text }) => total + toNumber(text), 0),
  floor: ofNumber(Math.floor),
  ceiling: ofNumber(Math.ceil),
  round: ofNumber(Math.round),
  current: (_, { current }) => [current],
  "re-match": ofTexts((text, pattern) => cachedPattern(pattern).test(text)),
  deref: ([nodes], env) =>
    toNodes(nodes)
      .slice(0, 1)
      .flatMap((reference) => env.follow(reference.isText ? reference.parent! : reference)),
  "derived-from": ([nodes, identity], env) => derivedFrom(env, nodes, toText(identity), false),
  "derived-from-or-self": ([nodes, identity], env) => derivedFrom(env, nodes, toText(identity), true),
  "enum-value": ([nodes]) => {
    const [first] = toNodes(nodes);
    const type = typeOf(first);
    return (
      (type?.kind === "enumeration" ? type.enums.find(([name]) => name === first?.text)?.[1] : undefined) ?? Number.NaN
    );
  },
  "bit-is-set": ([nodes, bit]) =>
    typeOf(toNodes(nodes)[0])?.kind === "bits" && toText(nodes).split(" ").includes(toText(bit)),
};

function typeOf(instance: Instance | undefined): TypeSpec | undefined {
  // Reading the text throws for a value that is already reported, which leaves the rule undecided.
  if (!instance?.node.type || instance.text === "" || !isScalar(instance.entry)) return undefined;
  return typeOfValue(instance.node.type, instance.entry);
}

function derivedFrom({ model, scope }: Environment, nodes: Value, identity: string, orSelf: boolean): boolean {
  const [prefix, name] = splitName(identity);
  // A value taken from the data has a module's name where a literal has a prefix.
  const base = `${prefix === undefined ? scope.module : (scope.moduleOf(prefix) ?? prefix)}:${name}`;
  return toNodes(nodes).some(
    (node) =>
      typeOf(node)?.kind === "identityref" && ((orSelf && node.text === base) || model.isDerived(node.text, base)),
  );
}

const MOST_PATTERNS_KEPT = 256;
const patterns = new Map<string, Pattern>();

function cachedPattern(xsd: string): Pattern {
  if (patterns.size >= MOST_PATTERNS_KEPT) patterns.clear();
  try {
    if (!patterns.has(xsd)) patterns.set(xsd, compilePattern(xsd));
  } catch (error) {
    throw error instanceof PatternError
      ? new XPathError(`re-match() was given a bad pattern: ${error.message}`)
      : error;
  }
  return patterns.get(xsd)!;
}
