import { expect, test } from "vitest";
import { portablePattern } from "../../../generator/emit/json-schema/portable-pattern.js";
import { translatePattern } from "../../../runtime/yang/types.js";

const PATTERNS = [
  "\\d",
  "\\W",
  "[^\\p{Lu}$]",
  "[\\p{L}-[\\p{Ll}-[\\d]]]",
  "\\p{Mn}",
  "\\i",
  "\\P{IsBasicLatin}",
  "[&&~~\\]\\\\]",
  "\\(|\\\\|\\$|\\[|\u{1f600}",
];
const CODES = [...Array.from({ length: 0x500 }, (_, code) => code + 1), 0x663, 0x905, 0x4e00, 0x1f600, 0x10ffff];

test.each(PATTERNS)("%s keeps its meaning in the common scripts, and elsewhere never refuses a valid value", (xsd) => {
  const source = translatePattern(xsd);
  const [exact, wide, narrow] = [source, portablePattern(source), portablePattern(source, true)].map(
    (text) => new RegExp(text, "u"),
  );
  expect(wide.source + narrow.source).not.toMatch(/\\[pPu]\{|\[\^?\]|&&|~~/);
  const wrong = CODES.filter((code) => {
    const [is, may, must] = [exact, wide, narrow].map((regExp) => regExp.test(String.fromCodePoint(code)));
    return code !== 0x295 && code !== 0x905 && code <= 0xffff
      ? may !== is || must !== is
      : (is && !may) || (must && !is);
  });
  expect(wrong).toEqual([]);
});
