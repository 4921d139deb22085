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
import { first, type Statement } from "../parse/statement.js";
import { tolerateBrokenPattern, withoutAnchors } from "./dialect.js";
import { errorInfo } from "./properties.js";
import type { Warnings } from "./warnings.js";

/** Reads a `range` or `length` that must narrow that of `base`. */
export function narrow(statement: Statement, base: BoundedType): IntervalsSpec {
  const allowed = intervalsOf(base);
  const subject = `${statement.keyword} ${quote(statement.argument)}`;
  const intervals = statement.argument.split("|").map((part): Interval => {
    const [min = "", max = min, ...extra] = part.split("..").map((bound) => bound.trim());
    if (extra.length > 0) fail(statement, `${subject} has a part with more than two bounds`);
    return [readBound(min), readBound(max)];
  });

  function readBound(text: string): bigint {
    const value = text === "min" ? allowed[0]?.[0] : text === "max" ? allowed.at(-1)?.[1] : parseBound(text, base);
    const expected = base.kind === "decimal64" ? `a number of at most ${base.fractionDigits} decimals` : "an integer";
    return value ?? fail(statement, `${subject} has the bound ${quote(text)}; expected min, max or ${expected}`);
  }

  if (!ascend(intervals)) fail(statement, `the parts of ${subject} must ascend and not overlap`);
  if (!covers(allowed, intervals)) {
    fail(statement, `${subject} is wider than that of its base type, ${formatIntervals(allowed, base)}`);
  }
  const exact = intervals.map(([min, max]) => [formatBound(min, base), formatBound(max, base)] as const);
  return { intervals: exact, ...errorInfo(statement) };
}

function ascend(intervals: readonly Interval[]): boolean {
  return intervals.every(([min, max], index) => min <= max && min > (intervals[index - 1]?.[1] ?? min - 1n));
}

/** Empty if the pattern is broken and that is tolerated. */
export function readPattern(statement: Statement, warnings: Warnings): PatternSpec[] {
  const xsd = withoutAnchors(statement, warnings);
  try {
    translatePattern(xsd);
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    tolerateBrokenPattern(statement, error.message, warnings);
    return [];
  }
  return [{ xsd, ...(first(statement.children, "modifier") && { invert: true }), ...errorInfo(statement) }];
}
