import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ModelError } from "../../../generator/model-error.js";
import { checkGrammar } from "../../../generator/parse/grammar.js";
import { scan } from "../../../generator/parse/scanner.js";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

describe("strings", () => {
  test.each([
    ["a comment between + and the next string", `k "a" + /* c */ "b" + // d\n 'c';`, "abc"],
    ["a comment before +", `k "a" // c\n + "b";`, "ab"],
    ["escapes", String.raw`k "\n\t\"\\n";`, '\n\t"\\n'],
    ["single quotes", `k 'a\\n  \n   b';`, "a\\n  \n   b"],
    ["indentation up to the quote", 'k "a  \n     b\n c";', "a\n  b\nc"],
    ["a tab as eight columns", 'k "a\n\tb";', "a\n     b"],
    ["an escaped tab before a line break", 'k "a\\t\n   b";', "a\t\nb"],
    ["CRLF", 'k "a \r\n   b";', "a\nb"],
    ["comment marks in quotes", 'k "// /* */";', "// /* */"],
    ["a comment that ends an unquoted string", "k a/b// c\n;", "a/b"],
  ])("%s", (_, text, value) => {
    expect(scan(text, "f").root.argument).toBe(value);
  });
});

describe("errors", () => {
  test.each([
    ["", "f:1:1: the file holds no module"],
    ["a {\n b “c d”;\n}", "f:2:4: curly quotes"],
    ["a {\n b c\n d e;\n}", 'f:2:5: expected ";" or "{" to end the b statement, found "d"'],
    ['a {\n b "c;\n d "e";\n}', "f:2:4: this string runs to line 3; is its closing quote missing?"],
    ["a {\n b 'c;\n}", "f:2:4: this string is never closed"],
    ["a {\n /* b;\n}", "f:2:2: this comment is never closed"],
    ["a {\n b {\n}", 'f:1:1: the "{" of this a is never closed'],
    ["a {\n}\n}", "f:3:1: text follows the end"],
    ['a "b" + c;', 'f:1:9: expected a quoted string after "+"'],
    ["a { b;; }", 'f:1:7: expected a keyword, found ";"'],
    ["a {\n\u00a0b; }", "f:2:1: U+00A0 is not white space"],
    ["a \u001b[2J;", "f:1:3: the character U+001B"],
    ['a { yang-version 1.1; b c"d; }', "f:1:25: an unquoted string cannot hold a quote"],
    ["a {".repeat(100_000), "nested deeper than the limit of 256"],
  ])("case %#", (text, message) => {
    expect(() => scan(text, "f")).toThrow(message);
  });

  test("damaged text gives nothing but model errors", () => {
    const text = moduleText("m", `container c { leaf a { type string { pattern "a" + 'b'; } } /* x */ }`);
    const damage = fc.tuple(
      fc.nat(text.length),
      fc.nat(6),
      fc.constantFrom("", '"', "'", "{", "}", ";", "+", "/*", "\\"),
    );
    const property = fc.property(damage, ([at, cut, put]) => {
      let failure;
      try {
        checkGrammar(scan(text.slice(0, at) + put + text.slice(at + cut), "f").root, "module");
      } catch (error) {
        failure = error;
      }
      return failure === undefined || failure instanceof ModelError;
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe("files as people save them", () => {
  const text = moduleText("m", '\nleaf a { type string; default "é\n"; }');
  test.each([
    ["a byte-order mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["CRLF", Buffer.from(text.replaceAll("\n", "\r\n"))],
  ])("%s", (_, bytes) => {
    expect(nodeAt(compileModules({ "m.yang": bytes }), "a")).toMatchObject({ default: "é\n", position: { line: 2 } });
  });

  test("bytes that are no UTF-8 are placed", () => {
    expect(refusal({ "m.yang": Buffer.from(text, "latin1") }).message).toMatch(/m\.yang:2:32: .*not UTF-8/);
  });
});
