// The values that a range or length allows, as exact integers; a decimal64 counts in its smallest unit.

import type { TypeSpec } from "../runtime/yang/schema.js";
import { formatDecimal, INTEGER_BOUNDS, parseDecimal } from "../runtime/yang/types.js";

export type Interval = readonly [min: bigint, max: bigint];
export type BoundedType = Extract<
  TypeSpec,
  { readonly kind: keyof typeof INTEGER_BOUNDS | "decimal64" | "string" | "binary" }
>;

function digitsOf(type: BoundedType): number {
  return type.kind === "decimal64" ? type.fractionDigits : 0;
}

export function parseBound(text: string, type: BoundedType): bigint | undefined {
  return parseDecimal(text, digitsOf(type));
}

export function formatBound(bound: bigint, type: BoundedType): string {
  return formatDecimal(bound, digitsOf(type));
}

export function formatIntervals(intervals: readonly Interval[], type: BoundedType): string {
  const text = (bound: bigint): string => formatBound(bound, type);
  return intervals.map(([min, max]) => (min === max ? text(min) : `${text(min)}..${text(max)}`)).join(" | ");
}

/** Its range or length, or else the bounds of its built-in type. */
export function intervalsOf(type: BoundedType): readonly Interval[] {
  const isSized = type.kind === "string" || type.kind === "binary";
  const spec = isSized ? type.length : type.range;
  if (!spec) return [INTEGER_BOUNDS[isSized ? "uint64" : type.kind === "decimal64" ? "int64" : type.kind]];
  return spec.intervals.map(([min, max]) => [parseBound(min, type) ?? 0n, parseBound(max, type) ?? 0n]);
}

/** Whether `outer` allows every value of `inner`. Both ascend. */
export function covers(outer: readonly Interval[], inner: readonly Interval[]): boolean {
  const joined: [bigint, bigint][] = [];
  for (const [min, max] of outer) {
    const last = joined.at(-1);
    if (last && last[1] + 1n === min) last[1] = max;
    else joined.push([min, max]);
  }
  return inner.every(([min, max]) => joined.some(([low, high]) => low <= min && max <= high));
}
