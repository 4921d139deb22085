// The syntax of simple arguments (RFC 7950 section 14). Ranges, paths and expressions are read where they are used.
import { quote } from "../../runtime/yang/text.js";
import type { Breach } from "../slips.js";
import { IDENTIFIER, type Statement } from "./statement.js";

type Form = readonly [keywords: string, syntax: string, expected: string];

const REFERENCE = `(?:${IDENTIFIER}:)?${IDENTIFIER}`;
const NAMED =
  "action anydata anyxml argument belongs-to bit case choice container extension feature grouping identity import " +
  "include leaf leaf-list list module notification prefix rpc submodule typedef";

const FORMS: readonly Form[] = [
  [NAMED, IDENTIFIER, 'a name of letters, digits, "_", "-" and "." that starts with a letter or "_"'],
  ["base type uses", REFERENCE, "a name, with or without a prefix"],
  ["config mandatory require-instance yin-element", "true|false", "true or false"],
  ["deviate", "not-supported|add|replace|delete", "not-supported, add, replace or delete"],
  ["enum", "\\S(?:.*\\S)?", "a name with no white space at either end"],
  ["fraction-digits", "[1-9]|1[0-8]", "a number from 1 to 18"],
  ["key unique", ".*\\S.*", "one or more leaves"],
  ["max-elements", "unbounded|[1-9]\\d*", "a positive number or unbounded"],
  ["min-elements position", "0|[1-9]\\d*", "a number that is not negative"],
  ["modifier", "invert-match", "invert-match"],
  ["namespace", "\\S+", "a URI"],
  ["ordered-by", "user|system", "user or system"],
  ["revision revision-date", "\\d{4}-\\d\\d-\\d\\d", "a date as YYYY-MM-DD"],
  ["status", "current|deprecated|obsolete", "current, deprecated or obsolete"],
  ["value", "-?(?:0|[1-9]\\d*)", "an integer"],
  ["yang-version", "1|1\\.1", "1 or 1.1"],
];

const FORM_OF = new Map(
  FORMS.flatMap(([keywords, syntax, expected]) => {
    const form = { syntax: new RegExp(`^(?:${syntax})$`, "s"), expected };
    return keywords.split(" ").map((keyword) => [keyword, form] as const);
  }),
);

/** Adds what is wrong to `breaches`, and corrects an argument whose meaning is clear. */
export function checkArgument(statement: Statement, keyword: string, breaches: Breach[]): void {
  const form = FORM_OF.get(keyword);
  if (!form) return;
  const { argument } = statement;
  if (!form.syntax.test(argument)) {
    const meant = argument.trim().replace(/^1\.0$/, keyword === "yang-version" ? "1" : "$&");
    const isClear = form.syntax.test(meant);
    const text = `${quote(argument)} is not valid for ${statement.keyword}: expected ${form.expected}`;
    breaches.push({ place: statement, text, slip: isClear ? "looseArgument" : undefined });
    if (isClear) statement.correctArgument(meant);
  } else if (keyword.startsWith("revision") && new Date(argument).toJSON()?.startsWith(argument) !== true) {
    breaches.push({ place: statement, text: `the calendar has no ${argument}`, slip: "impossibleDate" });
  }
}
