// range, length and pattern (RFC 7950 sections 9.2.4, 9.4.4 and 9.4.5).
import type { IntervalsSpec, PatternSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { PatternError, translatePattern } from "../../runtime/yang/types.js";
import {
  type BoundedType,
  covers,
  formatBound,
  formatIntervals,
  type Interval,
  intervalsOf,
  parseBound,
} from "../intervals.js";
import { fail } from "../model-error.js";
import { first, isYang11, type Statement } from "../parse/statement.js";
import { errorInfo } from "./properties.js";
import type { Warnings } from "./warnings.js";

/** Reads a `range` or `length` that must narrow that of `base`. */
export function narrow(statement: Statement, base: BoundedType, warnings: Warnings): IntervalsSpec {
  const allowed = intervalsOf(base);
  const subject = (): string => `${statement.keyword} ${quote(statement.argument)}`;
  let intervals = statement.argument.split("|").map((part): Interval => {
    const [min = "", max = min, ...extra] = part.split("..").map((bound) => bound.trim());
    if (extra.length > 0) fail(statement, `${subject()} has a part with more than two bounds`);
    return [readBound(min), readBound(max)];
  });

  function readBound(text: string): bigint {
    const value = text === "min" ? allowed[0]?.[0] : text === "max" ? allowed.at(-1)?.[1] : parseBound(text, base);
    if (value !== undefined) return value;
    const expected = base.kind === "decimal64" ? `a number of at most ${base.fractionDigits} decimals` : "an integer";
    return fail(statement, `${subject()} has the bound ${quote(text)}; expected min, max or ${expected}`);
  }

  if (!ascend(intervals)) {
    const breach = `the parts of ${subject()} must ascend and not overlap`;
    if (intervals.some(([min, max]) => min > max)) fail(statement, breach);
    warnings.tolerate("looseRange", statement, breach);
    intervals = joined(intervals);
  }
  if (!covers(allowed, intervals)) {
    const breach = `${subject()} is wider than that of its base type, ${formatIntervals(allowed, base)}`;
    const [lowest, highest] = allowed[0]!;
    intervals = intervals.map(([min, max]): Interval => [min < lowest ? lowest : min, max > highest ? highest : max]);
    // Against another range, there is no telling which of the two is the mistake.
    if ("range" in base || "length" in base || !ascend(intervals)) fail(statement, breach);
    warnings.tolerate("looseRange", statement, breach);
  }
  const exact = intervals.map(([min, max]) => [formatBound(min, base), formatBound(max, base)] as const);
  return { intervals: exact, ...errorInfo(statement) };
}

function ascend(intervals: readonly Interval[]): boolean {
  return intervals.every(([min, max], index) => min <= max && min > (intervals[index - 1]?.[1] ?? min - 1n));
}

function joined(intervals: readonly Interval[]): Interval[] {
  const parts: [bigint, bigint][] = [];
  for (const [min, max] of intervals.toSorted(([a], [b]) => (a < b ? -1 : 1))) {
    const last = parts.at(-1);
    if (!last || last[1] < min) parts.push([min, max]);
    else if (last[1] < max) last[1] = max;
  }
  return parts;
}

/** Empty if the pattern is broken. */
export function readPattern(statement: Statement, warnings: Warnings): PatternSpec[] {
  const xsd = withoutAnchors(statement, warnings);
  try {
    translatePattern(xsd);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    warnings.tolerate("brokenPattern", statement, `the pattern does not compile: ${error.message}`);
    return [];
  }
  return [{ xsd, ...(first(statement.children, "modifier") && { invert: true }), ...errorInfo(statement) }];
}

const ANCHORED = /^\(*\^.*(?<!\\)\$\)*$/s;
const ESCAPE_CLASS_OR_ANCHOR = /(\\.|\[(?:\\.|[^\]\\])*\])|(?<=^|[(|])\^|\$(?=$|[)|])/gs;

/** YANG 1.0 patterns written as `^...$` mean anchors. Read strictly, they are legal and match those characters. */
function withoutAnchors(pattern: Statement, warnings: Warnings): string {
  if (warnings.strict || !ANCHORED.test(pattern.argument) || isYang11(pattern)) return pattern.argument;
  warnings.tolerate("anchoredPattern", pattern, '"^" and "$" are plain characters in a pattern');
  return pattern.argument.replace(ESCAPE_CLASS_OR_ANCHOR, "$1");
}
