// XPath 1.0's four kinds of value, and how they convert and compare (sections 3.4 and 4).
import { comparableText } from "../path/data-path.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import { leafType, Mismatch, type ValueScope } from "../types/leaf-type.js";
import type { Comparison } from "./ast.js";
import type { Instance } from "./instance.js";

/** In document order. */
export type NodeSet = readonly Instance[];
export type Value = NodeSet | string | number | boolean;
type Atom = Exclude<Value, NodeSet>;

export function toText(value: Value): string {
  if (typeof value === "object") return value[0]?.text ?? "";
  const text = String(value);
  if (typeof value !== "number" || !Number.isFinite(value) || !text.includes("e")) return text;
  // XPath has no exponents.
  const [digits = "", exponent] = text.replace(/[-.](?=.*e)/g, "").split("e");
  const shift = Number(exponent);
  return (value < 0 ? "-" : "") + (shift < 0 ? `0.${"0".repeat(-shift - 1)}${digits}` : digits.padEnd(shift + 1, "0"));
}

export function toNumber(value: Value): number {
  if (typeof value === "number" || typeof value === "boolean") return Number(value);
  const text = toText(value);
  return /^[ \t\r\n]*-?(\d+(\.\d*)?|\.\d+)[ \t\r\n]*$/.test(text) ? Number(text) : Number.NaN;
}

export function toBoolean(value: Value): boolean {
  return typeof value === "object" ? value.length > 0 : Boolean(value);
}

/** Anything but a node set selects nothing. */
export function toNodes(value: Value): NodeSet {
  return typeof value === "object" ? value : [];
}

/** A string as the leaf would hold it, so that `prefix:identity` or "1.50" equals the leaf's canonical value. */
export function asLeafText(leaf: SchemaNode, text: string, scope: ValueScope): string {
  const value = leaf.type && leafType(leaf.type).fromText(text, scope);
  return value === undefined || value instanceof Mismatch ? text : comparableText(leaf)(value);
}

/** From this size on, a node set is worth remembering and summing up. */
export const LARGE_NODE_SET = 16;

/** What a comparison needs to know of a node set. */
interface Summary {
  /** The leaf that all the nodes are instances of, if there is one. */
  readonly leaf: SchemaNode | undefined;
  readonly texts: ReadonlySet<string>;
  readonly numbers: ReadonlySet<number>;
  /** The least and the greatest number, where there is one. */
  readonly extremes: readonly number[];
}

const summaryOf = perNode((set: NodeSet): Summary => {
  const texts = new Set(set.map(({ text }) => text));
  const numbers = new Set(Array.from(texts, toNumber));
  const sorted = Float64Array.from(numbers)
    .filter((number) => !Number.isNaN(number))
    .sort();
  const leaf = set.every(({ node }) => node === set[0]!.node) ? set[0]!.node : undefined;
  return { leaf, texts, numbers, extremes: sorted.length > 0 ? [sorted[0]!, sorted.at(-1)!] : [] };
});

const MIRRORED: Readonly<Record<Comparison, Comparison>> = {
  "=": "=",
  "!=": "!=",
  "<": ">",
  "<=": ">=",
  ">": "<",
  ">=": "<=",
};

export function compare(operator: Comparison, left: Value, right: Value, scope: ValueScope): boolean {
  if (typeof right === "object" && (typeof left !== "object" || left.length < right.length))
    return compare(MIRRORED[operator], right, left, scope);
  if (typeof left !== "object") return compareAtoms(operator, left, right as Atom);
  if (typeof right === "object") return right.some(({ text }) => holdsForSome(operator, left, text));
  if (typeof right === "boolean") return compareAtoms(operator, left.length > 0, right);
  if (typeof right === "number") return holdsForSome(operator, left, right);
  const leaf = left.length >= LARGE_NODE_SET ? summaryOf(left).leaf : undefined;
  if (leaf) return holdsForSome(operator, left, asLeafText(leaf, right, scope));
  return left.some(({ node, text }) => compareAtoms(operator, text, asLeafText(node, right, scope)));
}

function holdsForSome(operator: Comparison, set: NodeSet, atom: string | number): boolean {
  if (set.length < LARGE_NODE_SET) return set.some(({ text }) => compareAtoms(operator, text, atom));
  const { texts, numbers, extremes } = summaryOf(set);
  if (operator !== "=" && operator !== "!=") return extremes.some((number) => compareAtoms(operator, number, atom));
  const values: ReadonlySet<Atom> = typeof atom === "string" ? texts : numbers;
  const isAmong = values.has(atom) && !Number.isNaN(atom);
  return operator === "=" ? isAmong : values.size > 1 || !isAmong;
}

function compareAtoms(operator: Comparison, left: Atom, right: Atom): boolean {
  if (operator === "=" || operator === "!=") return areEqual(left, right) === (operator === "=");
  const [a, b] = [toNumber(left), toNumber(right)];
  return operator === "<" ? a < b : operator === "<=" ? a <= b : operator === ">" ? a > b : a >= b;
}

function areEqual(left: Atom, right: Atom): boolean {
  if (typeof left === "boolean" || typeof right === "boolean") return toBoolean(left) === toBoolean(right);
  if (typeof left === "number" || typeof right === "number") return toNumber(left) === toNumber(right);
  return left === right;
}
