import fc from "fast-check";
import { expect, test } from "vitest";
import { compile as oracle } from "xspattern";
import { parsePattern } from "../../../runtime/yang/types/pattern/parse.js";
import { matchesEveryWay } from "../../../runtime/yang/types/pattern/reach.js";
import { compilePattern, mayRunAway, PatternError, translatePattern } from "../../../runtime/yang/types/xsd-pattern.js";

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

test.each([
  ["([a-z0-9]+-?)+", true],
  ["(a|ab|b)*", true],
  ["(a*)*", true],
  ["(a?){30}a{30}", true],
  ["(\\w|\\d)+", true],
  ["([α-ω]|[ξ-ρ])+", true],
  ["(((a|a){4}){4}){4}", true],
  ["[a-z]+(-[a-z]+)*", false],
  ["([0-9a-f]{2}(:[0-9a-f]{2})*)?", false],
  ["([0-9a-f]{0,4}:){0,5}", false],
  ["(([^:]+:)*[^:]+)?::.*", false],
  ["(([0-9]|[1-9][0-9])\\.){3}[0-9]+", false],
])("that %s may run away is %s", (pattern, expected) => {
  expect(mayRunAway(pattern)).toBe(expected);
});

test("a pattern that would keep a RegExp busy for ever gives its result", () => {
  const name = "customer-blue-multicast-vpn-frankfurt-primary".repeat(100);
  const pattern = compilePattern("([a-z0-9]+-?)+");
  expect([pattern.test(name), pattern.test(`${name}_1`)]).toEqual([true, false]);
  expect(compilePattern("((a*)*b?){1000000000}").test("a".repeat(50))).toBe(true);
});

test("matching every way at once agrees with a RegExp", () => {
  const counts = fc.constantFrom("", "", "?", "*", "+", "{2}", "{0,2}", "{2,}", "{1,3}", "{0}");
  const { pattern } = fc.letrec((tie) => ({
    pattern: fc.array(tie("piece"), { maxLength: 3 }).map((pieces) => pieces.join("")),
    piece: fc.tuple(tie("atom"), counts).map((parts) => parts.join("")),
    atom: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("a", "😀", "."),
      fc.array(tie("pattern"), { minLength: 1, maxLength: 2 }).map((branches) => `(${branches.join("|")})`),
    ),
  }));
  const texts = fc.array(fc.string({ unit: fc.constantFrom("a", "😀"), maxLength: 5 }), { minLength: 10 });
  const property = fc.property(pattern, texts, (xsd: string, samples) => {
    const [term, regExp] = [parsePattern(xsd), new RegExp(translatePattern(xsd), "u")];
    expect(samples.map((text) => matchesEveryWay(term, text))).toEqual(samples.map((text) => regExp.test(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
