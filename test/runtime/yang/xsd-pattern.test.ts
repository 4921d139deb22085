import fc from "fast-check";
import { expect, test } from "vitest";
import { compile as oracle } from "xspattern";
import { compilePattern, PatternError } from "../../../runtime/yang/types/xsd-pattern.js";

test.each([
  ["\\w", "+", true],
  ["\\w", "_", false],
  ["\\d", "٣", true],
  ["^a$", "^a$", true],
  ["^a$", "a", false],
  ["a|b", "ab", false],
  [".", "😀", true],
  [".", "\n", false],
  [".", "\u2028", true],
  ["\\s", "\u00a0", false],
  ["[a-z-[aeiou]]+", "xyz", true],
  ["[a-z-[aeiou]]+", "xaz", false],
  ["[^\\S\\n]", " ", true],
  ["\\i\\c*", "_a.b", true],
  ["\\i\\c*", "1a", false],
  ["\\p{IsGreek}\\P{IsBasicLatin}", "αé", true],
  ["a/b", "a/b", true],
])("%s on %j is %s", (pattern, text, expected) => {
  expect(compilePattern(pattern).test(text)).toBe(expected);
});

test.each(["(a", "a)", "[a", "[]", "*a", "a**", "(?:a)", "\\b", "\\p{Foo}", "[z-a]", "a{2,1}", "a\\"])(
  "%s is refused",
  (pattern) => {
    expect(() => compilePattern(pattern)).toThrow(PatternError);
  },
);

test("agrees with an independent XML Schema matcher", () => {
  const atoms = String.raw`a b ^ $ . \. \- \w \W \d \D \s \S \i \I \c \C \p{Lu} \P{L} [a-c] [^a\d] [\w-[b]] [\S-[^\i]] [+\-] [^\W\s-[a]]`;
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.array(tie("piece"), { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
    piece: fc.tuple(tie("atom"), fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}")).map((parts) => parts.join("")),
    atom: fc.oneof(
      { maxDepth: 2, depthSize: "small" },
      fc.constantFrom(...atoms.split(" ")),
      fc.tuple(tie("pattern"), tie("pattern")).map((branches) => `(${branches.join("|")})`),
    ),
  }));
  const text = fc.string({ unit: fc.constantFrom(...Array.from("abA1٣_+-.^$ \né😀")), maxLength: 3 });
  const property = fc.property(pattern, fc.array(text, { minLength: 20 }), (xsd: string, texts) => {
    const [ours, theirs] = [compilePattern(xsd), oracle(xsd)];
    expect(texts.map((sample) => ours.test(sample))).toEqual(texts.map((sample) => theirs(sample)));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
