import type { IntervalsSpec, PatternSpec } from "../schema/tables.js";
import { base64Length, hasStrayBits } from "../text/base64.js";
import { printable } from "../text/printable.js";
import { Mismatch, type SpecOf, type TypeRules } from "./contract.js";
import { describeIntervals, intervalTest } from "./numbers.js";
import { compilePattern } from "./xsd-pattern.js";

/** What XML cannot carry, and so no YANG string holds. */
export const ILLEGAL_CHARACTER = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const LONGEST_PATTERN_SHOWN = 60;
const NO_LONGEST = "18446744073709551615";

export function stringRules(spec: SpecOf<"string">): TypeRules {
  const checkLength = lengthCheck(spec.length, "characters");
  const patterns = (spec.patterns ?? []).map((pattern) => ({ pattern, compiled: compilePattern(pattern.xsd) }));
  return {
    describe: () => {
      const rules = (spec.patterns ?? []).map(describePattern);
      const length = spec.length ? ` of ${describeLength(spec.length)} characters` : "";
      return `a string${length}${rules.length > 0 ? ` that ${[...new Set(rules)].join(" and ")}` : ""}`;
    },
    fromText: (text) => {
      const illegal = ILLEGAL_CHARACTER.exec(text);
      if (illegal) return new Mismatch(`YANG allows no ${printable(illegal[0])} in a string`);
      const wrongLength = spec.length && checkLength(countCharacters(text));
      if (wrongLength) return wrongLength;
      const failed = patterns.find(({ pattern, compiled }) => compiled.test(text) === Boolean(pattern.invert));
      if (!failed) return text;
      return new Mismatch(text === text.trim() ? undefined : "white space is part of a string", failed.pattern);
    },
  };
}

export function binaryRules(spec: SpecOf<"binary">): TypeRules {
  const checkLength = lengthCheck(spec.length, "octets");
  return {
    describe: () => `base64${spec.length ? ` of ${describeLength(spec.length)} octets` : ""}`,
    fromText: (text) => {
      const length = base64Length(text);
      if (length < 0) return new Mismatch('base64 is letters, digits, "+" and "/", padded with "=" to a multiple of 4');
      return checkLength(length) ?? (hasStrayBits(text) ? new Mismatch("its last digit has stray bits") : text);
    },
  };
}

function lengthCheck(length: IntervalsSpec | undefined, unit: string): (count: number) => Mismatch | undefined {
  const fits = length && intervalTest(length.intervals);
  return (count) => (!fits || fits(count) ? undefined : new Mismatch(`its length in ${unit} is ${count}`, length));
}

function countCharacters(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.charCodeAt(at) & 0xfc00) === 0xdc00) count--;
  return count;
}

function describeLength({ intervals }: IntervalsSpec): string {
  return describeIntervals(intervals).replace(` to ${NO_LONGEST}`, " or more");
}

function describePattern({ xsd, invert }: PatternSpec): string {
  const pattern = xsd.length > LONGEST_PATTERN_SHOWN ? "the pattern in its module" : `'${printable(xsd)}'`;
  return `${invert ? "does not match" : "matches"} ${pattern}`;
}
