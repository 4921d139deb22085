// XPath 1.0's four kinds of value, and how they convert and compare (sections 3.4 and 4).
import { comparableText } from "../path/data-path.js";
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

export function compare(operator: Comparison, left: Value, right: Value, scope: ValueScope): boolean {
  if (typeof left === "object" && typeof right === "object") {
    const texts = right.map(({ text }) => text);
    return left.some(({ text }) => texts.some((other) => compareAtoms(operator, text, other)));
  }
  const againstSet = (set: NodeSet, atom: Atom, test: (fromSet: Atom, other: Atom) => boolean): boolean => {
    if (typeof atom === "boolean") return test(set.length > 0, atom);
    return set.some(({ node, text }) => test(text, typeof atom === "string" ? asLeafText(node, atom, scope) : atom));
  };
  if (typeof left === "object") return againstSet(left, right as Atom, (a, b) => compareAtoms(operator, a, b));
  if (typeof right === "object") return againstSet(right, left, (b, a) => compareAtoms(operator, a, b));
  return compareAtoms(operator, left, right);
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
