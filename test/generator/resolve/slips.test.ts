import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { SLIPS, type Slip, type SlipName } from "../../../generator/slips.js";
import { readPayload } from "../../../runtime/yang/payloads.js";
import { Model } from "../../../runtime/yang/schema.js";
import { ROOT } from "../../support/cli.js";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

const S = "type string;";
const old = (body: string) => ({ "m.yang": moduleText("m", body, "1") });
const KEYED = `list l { key k; leaf k { type leafref { path ../config/k; } } container config { leaf k { type uint8; } } }`;

// The slip is on line 2.
const EXAMPLES: Record<SlipName, Parameters<typeof compileModules>[0]> = {
  misencodedNote: { "m.yang": Buffer.from(moduleText("m", '\ndescription "café";'), "latin1") },
  unknownEscape: old('leaf a { type string {\npattern "a\\.b"; } }'),
  strayNote: "container c { description a;\ndescription b; }",
  looseArgument: 'leaf a { type uint8;\ndefault "25 "; }',
  impossibleDate: "\nrevision 2021-02-29;",
  submoduleRevision: {
    m: "\ninclude s { revision-date 2001-01-01; }",
    "s.yang": "submodule s { yang-version 1.1; belongs-to m { prefix m; } revision 2002-01-01; }",
  },
  laterStatement: { ...old("import n { prefix n;\ndescription new; }"), n: "" },
  unknownExtension: "\nm:unknown x;",
  hiddenDefinition: `typedef t { ${S} } container c {\ntypedef t { type int8; } leaf a { type t; } }`,
  deprecatedReference: `typedef t { ${S} status obsolete; } leaf a {\ntype t; }`,
  branchName: "choice o { case x { choice c; } case y {\nchoice c; } }",
  namesakeInCases: `grouping g { leaf a { ${S} } } choice c { case x { uses g; } case y {\nuses g; } }`,
  repeatedUses: "grouping g { container a; } uses g;\nuses g;",
  unusedGrouping: "grouping g { list l {\nkey k; } }",
  looseTarget: "choice c { container a { container b; } }\naugment /c/a/b { container x; }",
  keylessList: "\nlist l;",
  keylessAncestor: "list l { config false;\naction a; }",
  conditionalKey: `feature f; grouping g { leaf k { ${S} } } list l { key k; uses g { refine k {\nif-feature f; } } }`,
  brokenUnique: `list l { key k;\nunique gone; leaf k { ${S} } }`,
  configInState: "container c { config false; container d {\nconfig true; } }",
  mandatoryAugment: {
    n: "container c;",
    m: `import n { prefix n; } augment /n:c {\nleaf a { ${S} mandatory true; } }`,
  },
  yangDataContent: {
    "ietf-restconf": "extension yang-data { argument name; }",
    m: `import ietf-restconf { prefix rc; } rc:yang-data d {\nleaf a { ${S} } }`,
  },
  strayRestriction: "leaf a { type string {\nrange 1; } }",
  looseRange: 'leaf a { type uint8 {\nrange "200..300"; } }',
  anchoredPattern: old("leaf a { type string {\npattern '^a$'; } }"),
  brokenPattern: 'leaf a { type string {\npattern "a)"; } }',
  repeatedEnum: "leaf a { type enumeration { enum x;\nenum x; } }",
  enumValue: "leaf a { type enumeration { enum x; enum y {\nvalue 0; } } }",
  unfitDefault: "leaf a { type binary { length 4; }\ndefault 0; }",
  idleDefault: `leaf a { ${S} mandatory true;\ndefault x; }`,
  conditionalDefault: "feature f; leaf a { type enumeration { enum x { if-feature f; } }\ndefault x; }",
  pathPrefixes: {
    n: `typedef r { type leafref {\npath /n:c/l/n:k; } } container c { list l { key k; leaf k { type uint8; } } }`,
    m: "import n { prefix n; } leaf a { type n:r; }",
  },
  nonKeyPredicate: `list l { key k; leaf k { ${S} } leaf v { ${S} } } leaf a { type leafref {\npath "/l[v = current()/../a]/k"; } }`,
  leafrefToState: "leaf s { type uint8; config false; } leaf a { type leafref {\npath ../s; } }",
  removedTarget: `${KEYED.replace("path", "\npath")} deviation /l/config { deviate not-supported; }`,
  danglingLeafref: "grouping g { leaf a { type leafref {\npath ../gone; } } } uses g;",
  unreadableRule: `container c { leaf a { ${S} mandatory true;\nwhen "a ="; } }`,
  unknownIdentity: `identity i; leaf t { type identityref { base i; } } container a {\nwhen "../t = 'm:j'"; }`,
  circularWhen: "container a { when ../b; } container b {\nwhen not(../a); }",
  deviateVerb: `leaf a { ${S} default x; } deviation /a { deviate add {\ndefault y; } }`,
  idleDelete: `leaf a { ${S} } deviation /a { deviate delete {\ndefault y; } }`,
};

const errorsOf = (modules: Parameters<typeof compileModules>[0], payload: object) =>
  readPayload(new Model(compileModules(modules)), JSON.stringify(payload))
    .diagnostics.filter(({ severity }) => severity === "error")
    .map(({ tag }) => tag);

describe.each(Object.entries(SLIPS) as [SlipName, Slip][])("%s", (name, { form, kind, rule, outcome, seenIn }) => {
  test("is a warning, and an error when strict", () => {
    expect(compileModules(EXAMPLES[name]).warnings).toMatchObject([{ form, kind, position: { line: 2 } }]);
    // Read strictly, such a pattern is legal.
    if (name === "anchoredPattern") return;
    expect(refusal(EXAMPLES[name], { strict: true })).toMatchObject({
      line: 2,
      message: expect.stringContaining(rule),
    });
  });

  test("has its row in the docs", () => {
    const row = `| ${form} | ${outcome ?? "the module is read as written"} | ${rule} | ${seenIn ?? ""}`;
    expect(readFileSync(`${ROOT}/docs/models.md`, "utf8").toLowerCase()).toContain(row.toLowerCase());
  });
});

test.each([
  ["looseArgument", { default: 25 }],
  ["looseRange", { type: { range: { intervals: [["200", "255"]] } } }],
  ["deviateVerb", { default: "y" }],
  ["idleDefault", { mandatory: true }],
] as const)("what becomes of %s", (name, leaf) => {
  expect(nodeAt(compileModules(EXAMPLES[name]), "a")).toMatchObject(leaf);
});

test("a reference that cannot be followed keeps its target's type", () => {
  expect(errorsOf(EXAMPLES.removedTarget, { "m:l": [{ k: 1 }] })).toEqual([]);
  expect(errorsOf(EXAMPLES.removedTarget, { "m:l": [{ k: 300 }] })).toEqual(["invalid-value"]);
  expect(compileModules(EXAMPLES.removedTarget).warnings[0].message).toContain(
    'a deviation in "m" marks "config" not-supported',
  );
  expect(errorsOf(EXAMPLES.leafrefToState, { "m:a": 1 })).toEqual([]);
  expect(errorsOf(EXAMPLES.danglingLeafref, { "m:a": 1 })).toEqual([]);
});

test("a path is followed through nodes of other modules that it names wrongly", () => {
  const modules = {
    n: "container c;",
    o: "import n { prefix n; } augment /n:c { list l { key k; leaf k { type uint8; } } }",
    m: 'import n { prefix n; } leaf b { type uint8; } leaf a { type leafref { path "/n:c/n:l[k = current()/../b]/k"; } }',
  };
  const payload = (a: number) => ({ "n:c": { "o:l": [{ k: 1 }, { k: 2 }] }, "m:b": 1, "m:a": a });
  expect(errorsOf(modules, payload(1))).toEqual([]);
  expect(errorsOf(modules, payload(2))).toHaveLength(1);
});

test("a loose target is the only node that fits, and never another module's under a wrong prefix", () => {
  const n = "container c { choice x { case y { container d; } } }";
  const withM = (body: string) => ({ n, m: `import n { prefix n; } ${body}` });
  expect(nodeAt(compileModules(withM("augment /n:c/d { container e; }")), "c/x/y/d/e")).toBeDefined();
  expect(nodeAt(compileModules(withM("deviation /n:c/n:d { deviate not-supported; }")), "c/x/y").children).toEqual([]);
  expect(refusal(withM("deviation /n:c/m:d { deviate not-supported; }")).message).toContain("no target");
});

test("choices and cases end up with distinct names", () => {
  expect(nodeAt(compileModules(EXAMPLES.branchName), "o/y/c-2")).toBeDefined();
  const { children } = nodeAt(compileModules("choice c { case x; case x; case x-2; }"), "c");
  expect(children.map(({ name }: any) => name)).toEqual(["x", "x-3", "x-2"]);
});

test("a when that cannot be read does not make its node mandatory", () => {
  expect(errorsOf(EXAMPLES.unreadableRule, { "m:c": {} })).toEqual([]);
});

test("a key stays when a feature or a deviation would take it", () => {
  expect(nodeAt(compileModules(EXAMPLES.conditionalKey, { features: ["m:"] }), "l/k")).toBeDefined();
  expect(nodeAt(compileModules(`${KEYED} deviation /l/k { deviate not-supported; }`), "l").keys).toEqual(["k"]);
});

test("namesakes in two cases take what either takes, and the cases stay apart", () => {
  const body = `container c { choice kind { mandatory true;
    case x { leaf x { ${S} } leaf port { type uint8; mandatory true; } container peer { leaf a { ${S} mandatory true; } } }
    case y { leaf y { ${S} } leaf port { type boolean; } container peer { leaf b { ${S} } } } } }`;
  expect(errorsOf(body, { "m:c": { x: "", port: 1, peer: { a: "" } } })).toEqual([]);
  expect(errorsOf(body, { "m:c": { y: "", port: true, peer: { b: "" } } })).toEqual([]);
  expect(errorsOf(body, { "m:c": { port: 1 } })).toEqual([]);
  expect(errorsOf(body, { "m:c": { port: 300 } })).toHaveLength(1);
  expect(errorsOf(body, { "m:c": { x: "", y: "" } })).toHaveLength(1);
  expect(refusal(`choice c { case x { container a; } case y { leaf a { ${S} } } }`).message).toContain("already used");
});

test("the same slip in types that say the same is reported at each", () => {
  const leaf = (name: string) => `leaf ${name} { type string { pattern "a)"; } }`;
  expect(compileModules(leaf("a") + leaf("b")).warnings).toHaveLength(2);
});
