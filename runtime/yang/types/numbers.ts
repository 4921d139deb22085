import { RawNumber } from "../data/values.js";
import type { IntegerKind, IntervalsSpec } from "../schema/tables.js";
import { alternatives } from "../text/printable.js";
import { MISMATCH, Mismatch, type SpecOf, type TypeRules } from "./contract.js";

export const INTEGER_BOUNDS: Readonly<Record<IntegerKind, readonly [min: bigint, max: bigint]>> = {
  int8: [-128n, 127n],
  int16: [-32768n, 32767n],
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint8: [0n, 255n],
  uint16: [0n, 65535n],
  uint32: [0n, 2n ** 32n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
};

// The cap on digits is far above any 64-bit value, and keeps a huge one from reaching BigInt.
const DECIMAL = /^[ \t\r\n]*([+-]?)(\d{1,200})(?:\.(\d{1,200}))?[ \t\r\n]*$/;

/** A decimal as a count of its smallest unit, or undefined when it is no decimal or has more digits than `digits`. */
export function parseDecimal(text: string, digits: number): bigint | undefined {
  const [, sign, whole, fraction] = DECIMAL.exec(text) ?? [];
  if (whole === undefined || (digits === 0 && fraction !== undefined)) return undefined;
  const padded = (fraction ?? "").padEnd(digits, "0");
  if (/[^0]/.test(padded.slice(digits))) return undefined;
  const units = BigInt(whole + padded.slice(0, digits));
  return sign === "-" ? -units : units;
}

/** The canonical text of a count of smallest units. */
export function formatDecimal(units: bigint, digits: number): string {
  if (digits === 0) return units.toString();
  const text = (units < 0n ? -units : units).toString().padStart(digits + 1, "0");
  return `${units < 0n ? "-" : ""}${text.slice(0, -digits)}.${text.slice(-digits).replace(/(?<=.)0+$/, "")}`;
}

export function describeIntervals(intervals: IntervalsSpec["intervals"]): string {
  return alternatives(intervals.map(([min, max]) => (min === max ? min : `${min} to ${max}`)));
}

/** For numbers that a double holds exactly: the small integers, and lengths. */
export function intervalTest(intervals: IntervalsSpec["intervals"]): (value: number) => boolean {
  const bounds = intervals.map(([min, max]) => ({ min: Number(min), max: Number(max) }));
  const [only] = bounds;
  if (only && bounds.length === 1) return (value) => value >= only.min && value <= only.max;
  return (value) => bounds.some(({ min, max }) => value >= min && value <= max);
}

/** The number that a few digits and nothing else stand for, or -1. This is several times as fast as a RegExp and `Number`. */
function plainDigits(text: string): number {
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return text.length > 0 && text.length <= 10 ? value : -1;
}

/** The integers of up to 32 bits, which are JSON numbers. */
export function smallIntegerRules(spec: SpecOf<IntegerKind>): TypeRules {
  const [min, max] = INTEGER_BOUNDS[spec.kind];
  const intervals = spec.range?.intervals ?? [[String(min), String(max)]];
  const inRange = intervalTest(intervals);
  const outOfRange = new Mismatch(undefined, spec.range);
  // Adding zero turns -0 into 0.
  const check = (value: number): number | Mismatch => (inRange(value) ? value + 0 : outOfRange);
  return {
    describe: () => `an integer, ${describeIntervals(intervals)}`,
    fromText: (text) => {
      const plain = plainDigits(text);
      if (plain >= 0) return check(plain);
      return /^[ \t\r\n]*[+-]?\d+[ \t\r\n]*$/.test(text) ? check(Number(text)) : MISMATCH;
    },
    fromJson: (value) => {
      if (typeof value === "number" && Number.isInteger(value)) return check(value);
      if (value instanceof RawNumber && /^-?\d+$/.test(value.text)) return outOfRange;
      return typeof value === "string" ? new Mismatch("a JSON number has no quotes") : MISMATCH;
    },
  };
}

/** The 64-bit integers and decimal64, which are JSON strings. */
export function wideNumberRules(spec: SpecOf<"int64" | "uint64" | "decimal64">): TypeRules {
  const digits = spec.kind === "decimal64" ? spec.fractionDigits : 0;
  const bounds = spec.range?.intervals.map(
    ([min, max]) => [parseDecimal(min, digits)!, parseDecimal(max, digits)!] as const,
  ) ?? [INTEGER_BOUNDS[spec.kind === "decimal64" ? "int64" : spec.kind]];
  const outOfRange = new Mismatch(undefined, spec.range);
  return {
    describe: () => {
      const noun = digits === 0 ? "an integer" : `a decimal with at most ${digits} digits after the point`;
      const intervals = bounds.map(([min, max]) => [formatDecimal(min, digits), formatDecimal(max, digits)] as const);
      return `${noun}, ${describeIntervals(intervals)}`;
    },
    fromText: (text) => {
      const units = parseDecimal(text, digits);
      if (units === undefined) return MISMATCH;
      return bounds.some(([min, max]) => units >= min && units <= max) ? formatDecimal(units, digits) : outOfRange;
    },
  };
}
