import { expect, test } from "vitest";
import { checkGrammar } from "../../../generator/parse/grammar.js";
import { scan } from "../../../generator/parse/scanner.js";
import { builtInStatements } from "../../../generator/parse/yang-js.js";

// The substatements of RFC 7950 sections 7 and 9: "!" exactly one, "?" at most one, "+" at least one, else any number.
const NOTES = "description? reference?";
const DEFINITION = `${NOTES} status?`;
const DATA = "anydata anyxml choice container leaf leaf-list list uses";
const ERROR = `${NOTES} error-app-tag? error-message?`;
const NODE = `${DEFINITION} config? if-feature when?`;
const COUNTS = "max-elements? min-elements?";
const PARENT = `${NODE} ${DATA} action grouping must notification typedef`;
const TOP = `${NOTES} ${DATA} augment contact? deviation extension feature grouping identity import include notification organization? revision rpc typedef yang-version?`;
const OPERATION = `${DEFINITION} grouping if-feature input? output? typedef`;
const RFC_7950: Record<string, string> = {
  action: OPERATION,
  anydata: `${NODE} mandatory? must`,
  anyxml: `${NODE} mandatory? must`,
  argument: "yin-element?",
  augment: `${DEFINITION} ${DATA} action case if-feature notification when?`,
  "belongs-to": "prefix!",
  bit: `${DEFINITION} if-feature position?`,
  case: `${DEFINITION} ${DATA} if-feature when?`,
  choice: `${NODE} anydata anyxml case choice container default? leaf leaf-list list mandatory?`,
  container: `${PARENT} presence?`,
  deviate: `${COUNTS} config? default mandatory? must type? unique units?`,
  deviation: `${NOTES} deviate+`,
  enum: `${DEFINITION} if-feature value?`,
  extension: `${DEFINITION} argument?`,
  feature: `${DEFINITION} if-feature`,
  grouping: `${DEFINITION} ${DATA} action grouping notification typedef`,
  identity: `${DEFINITION} base if-feature`,
  import: `${NOTES} prefix! revision-date?`,
  include: `${NOTES} revision-date?`,
  input: `${DATA} grouping must typedef`,
  leaf: `${NODE} default? mandatory? must type! units?`,
  "leaf-list": `${NODE} ${COUNTS} default must ordered-by? type! units?`,
  length: ERROR,
  list: `${PARENT} ${COUNTS} key? ordered-by? unique`,
  module: `${TOP} namespace! prefix!`,
  must: ERROR,
  notification: `${DEFINITION} ${DATA} grouping if-feature must typedef`,
  output: `${DATA} grouping must typedef`,
  pattern: `${ERROR} modifier?`,
  range: ERROR,
  refine: `${NOTES} ${COUNTS} config? default if-feature mandatory? must presence?`,
  revision: NOTES,
  rpc: OPERATION,
  submodule: `${TOP} belongs-to!`,
  type: "base bit enum fraction-digits? length? path? pattern range? require-instance? type",
  typedef: `${DEFINITION} default? type! units?`,
  uses: `${DEFINITION} augment if-feature refine when?`,
  when: NOTES,
};

test("yang-js agrees with the RFC on every statement in every parent", () => {
  const grammars = builtInStatements();
  expect(grammars.size).toBe(68);
  for (const [parent, grammar] of grammars) {
    const written = RFC_7950[parent]?.split(" ") ?? [];
    const nameOf = (entry: string) => entry.replace(/[?!+]$/, "");
    const expected = written.map((entry) => `${nameOf(entry)} ${/[?!]$/.test(entry) ? "once" : "many"}`);
    const allowed = [...grammars.keys()]
      .map((child) => `${child} ${grammar.frequencyOf(child)}`)
      .filter((entry) => !entry.endsWith("never"));
    expect([parent, allowed.sort()]).toEqual([parent, expected.sort()]);
    expect([parent, grammar.required.toSorted()]).toEqual([
      parent,
      written
        .filter((entry) => /[!+]$/.test(entry))
        .map(nameOf)
        .sort(),
    ]);
  }
});

test("a submodule's nodes may stand before its belongs-to", () => {
  expect(checkGrammar(scan("submodule s { anydata a; container c; belongs-to m { prefix m; } }", "f").root)).toEqual(
    [],
  );
});
