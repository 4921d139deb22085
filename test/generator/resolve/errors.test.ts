import { describe, expect, test } from "vitest";
import { catching, ModelError } from "../../../generator/model-error.js";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

const S = "type string;";
const repeat = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, i) => line(i)).join("\n");

/** Outside strict, some are slips, which get a warning in place of the error. */
function firstComplaint(body: string) {
  const schema = catching(() => compileModules(body));
  const [{ position, message }] = schema instanceof ModelError ? schema.messages : schema.warnings;
  return { ...position, message };
}

// The error is always at the start of line 2.
describe.each<[string, [string, string][]]>([
  [
    "grammar",
    [
      ["container c {\nlaef a; }", 'unknown statement "laef"; did you mean "leaf"?'],
      ["container c {\nconstructor a; }", 'unknown statement "constructor"'],
      [`leaf a { ${S}\nkey a; }`, 'key is not allowed in leaf "a"'],
      [`leaf a { ${S}\n${S} }`, "only one type"],
      ["\nleaf a;", "needs a type statement"],
      ["\ncontainer;", "needs an argument"],
      ["rpc r {\ninput i; }", "takes no argument"],
      ["container c {\nconfig True; }", "expected true or false"],
      ["\ncontainer 1st;", "starts with a letter"],
      ["\nrevision 2020-1-1;", "YYYY-MM-DD"],
      ["\nrevision 2021-02-29;", "the calendar has no"],
      ["\nx:extension;", 'no import has the prefix "x"'],
    ],
  ],
  [
    "names",
    [
      ["container a;\ncontainer a;", 'the name "a" is already used'],
      ["container a; choice c { case x {\ncontainer a; } }", "already used"],
      ["choice c { case x;\ncase x; }", "already used"],
      ["container c;\nchoice c;", "already used"],
      ["choice o { case x { choice c; } case y {\nchoice c; } }", "already used"],
      ["grouping g { container a; } uses g;\nuses g;", "already used"],
      [`typedef t { ${S} } container c {\ntypedef t { ${S} } }`, "already defined"],
      ["identity i;\nidentity i;", "already defined"],
      [`\ntypedef uint8 { ${S} }`, "built-in type"],
      ["leaf a {\ntype strng; }", 'did you mean "string"?'],
      ["leaf a {\ntype x:t; }", 'no import has the prefix "x"'],
      ["grouping unused {\nuses missing; }", 'unknown grouping "missing"'],
      ["container c { grouping g; }\nuses g;", "unknown grouping"],
      ["container c {\nif-feature f; }", "unknown feature"],
      ['feature f; container c {\nif-feature "f and"; }', "no valid if-feature"],
      ["identity i {\nbase j; }", "unknown identity"],
      ["\nimport gone { prefix g; }", 'cannot find module "gone"'],
      ["import ietf-inet-types {\nprefix m; }", "already in use"],
    ],
  ],
  [
    "circles",
    [
      ["grouping a { uses b; } grouping b { container c {\nuses a; } }", "circular grouping: a -> b -> a"],
      ["typedef a { type b; } typedef b { type union {\ntype a; } }", "circular typedef"],
      ["identity a { base b; } identity b {\nbase a; }", "circular identity"],
      ["feature a { if-feature b; } feature b {\nif-feature b; }", "circular feature"],
      ["leaf a { type leafref { path ../b; } } leaf b { type leafref {\npath ../a; } }", "circular leafref"],
      ['leaf a { type leafref {\npath "deref(../a)/../a"; } }', "circular leafref"],
      ["\nimport m { prefix x; }", "circular import"],
      ["container a { when ../b; } container b {\nwhen not(../a); }", "circular when: a -> b -> a"],
    ],
  ],
  [
    "types",
    [
      ['leaf a { type uint8 {\nrange "0..256"; } }', "wider than"],
      ['typedef t { type int8 { range "1..3|7..9"; } } leaf a { type t {\nrange "2..8"; } }', "1..3 | 7..9"],
      ['leaf a { type int8 {\nrange "1..5|5..9"; } }', "must ascend"],
      ['leaf a { type int8 {\nrange "1.5"; } }', "an integer"],
      ['leaf a { type decimal64 { fraction-digits 1;\nrange "1.25"; } }', "at most 1 decimals"],
      ["leaf a { type string {\nrange 1; } }", "range does not apply"],
      ["leaf a {\ntype decimal64; }", "needs a fraction-digits"],
      ["leaf a { type enumeration { enum x;\nenum x; } }", "defined twice"],
      ["leaf a { type enumeration { enum x; enum y {\nvalue 0; } } }", "same value"],
      ["leaf a { type enumeration { enum x { value 2147483647; }\nenum y; } }", "outside"],
      ["typedef t { type bits { bit x; } } leaf a { type t {\nbit y; } }", 'no bit "y"'],
      ["typedef t { type bits { bit x; } } leaf a { type t { bit x {\nposition 1; } } }", "in its base type"],
      ["container c; leaf a { type leafref {\npath ../c; } }", "not a leaf"],
      ["leaf a { type leafref {\npath ../../a; } }", 'too many ".."'],
      [
        `list l { key k; leaf k { ${S} } } leaf a { type leafref {\npath "/l[j = current()/../a]/k"; } }`,
        'no node "j"',
      ],
    ],
  ],
  [
    "groupings that nothing uses",
    [
      ["grouping g { container a;\ncontainer a; }", "already used"],
      ["grouping g { list l {\nkey k; } }", 'no node "k"'],
      ["grouping g; grouping h { uses g {\nrefine a; } }", "no target"],
    ],
  ],
  [
    "defaults",
    [
      [`choice c {\ndefault a; leaf a { ${S} mandatory true; } }`, "default case"],
      [`grouping g { leaf a { ${S} default x; } } uses g { refine a {\nmandatory true; } }`, "is mandatory"],
      ["leaf a { type uint8;\ndefault 0x100; }", "does not fit"],
      ["leaf a { type uint8;\ndefault 09; }", "does not fit"],
      ["typedef t { type boolean;\ndefault yes; }", "does not fit"],
      ["typedef t { type int8; default 9; } leaf a {\ntype t { range 1..2; } }", "inherited default"],
      ['leaf a { type empty;\ndefault ""; }', "cannot have a default"],
      [`leaf a { ${S} mandatory true;\ndefault x; }`, "is mandatory"],
      [`leaf-list a { ${S} min-elements 1;\ndefault x; }`, "has min-elements"],
      ["leaf-list a { type int8; default 1;\ndefault +1; }", "twice"],
      ["choice c {\ndefault y; case x; }", "names no case"],
      ["identity i; leaf a { type identityref { base i; }\ndefault i; }", "does not fit"],
    ],
  ],
  [
    "nodes",
    [
      ["list l {\nkey k; }", 'no node "k"'],
      [`list l { key k; leaf k { ${S}\nwhen 1; } }`, "cannot depend on a when"],
      [`list l { key k;\nunique "k s"; leaf k { ${S} } leaf s { ${S} config false; } }`, "mixes"],
      [`leaf s { ${S} config false; } leaf a { type leafref {\npath ../s; } }`, "configuration to state"],
      [
        `list l { key k; leaf k { ${S} } leaf v { ${S} } } leaf a { type leafref {\npath "/l[v = current()/../a]/k"; } }`,
        "is no key",
      ],
      [`leaf a { ${S} } deviation /a { deviate replace {\nunits m; } }`, "to replace"],
      [`list l {\nkey "k k"; leaf k { ${S} } }`, "twice"],
      [`list l { key k;\nleaf k { ${S} config false; } }`, "is state"],
      [`list l { key k;\nunique c; leaf k { ${S} } container c; }`, "needs a leaf"],
      [`leaf-list a { ${S} min-elements 3;\nmax-elements 2; }`, "less than"],
      ["container c { config false; container d {\nconfig true; } }", "under config false"],
      ["rpc r { input { container c {\naction a; } } }", "cannot stand in rpc"],
      ['container c {\nmust "a ="; }', "no valid XPath"],
      ['container c {\nwhen "x:a"; }', 'prefix "x"'],
      ["container c;\naugment /c/d { container e; }", 'container "c" has no node "d"'],
      ["container c;\naugment c { container e; }", "absolute path"],
      [`leaf a { ${S} }\naugment /a { container e; }`, "cannot be augmented"],
      ["container c; augment /c {\ncase e; }", "a case cannot"],
      ["grouping g { container c; } container d; uses g {\nrefine d; }", "no target"],
      ["grouping g { container c; } uses g { refine c {\ndefault x; } }", "cannot have default"],
      ["\ndeviation /c { deviate not-supported; }", "no target"],
      [`leaf a { ${S} units s; } deviation /a { deviate add {\nunits m; } }`, "already has"],
      [`leaf a { ${S} units s; } deviation /a { deviate delete {\nunits m; } }`, "to delete"],
      [`leaf a { ${S} } deviation /a { deviate add {\ntype int8; } }`, "not allowed in deviate add"],
    ],
  ],
])("%s", (_, cases) => {
  test.each(cases)("%j", (body, cause) => {
    const expected = { line: 2, column: 1, message: expect.stringContaining(cause) };
    expect(refusal(body, { strict: true })).toMatchObject(expected);
    expect(firstComplaint(body)).toMatchObject(expected);
  });
});

test.each([
  "\nanydata a;",
  'feature f; container c {\nif-feature "not f"; }',
  "identity a; identity b; identity c { base a;\nbase b; }",
  "typedef e { type enumeration { enum a; } } leaf a { type e {\nenum a; } }",
  "list l { key k; leaf k {\ntype empty; } }",
  "leaf-list l {\ntype empty; }",
])("%j is YANG 1.1 only", (body) => {
  expect(compileModules(body).warnings).toEqual([]);
  expect(refusal({ "m.yang": moduleText("m", body, "1") }, { strict: true })).toMatchObject({
    line: 2,
    message: expect.stringContaining("yang-version 1.1"),
  });
});

test("an augment of another module adds no mandatory node", () => {
  const m = `import g { prefix g; } augment /g:c {\nleaf a { ${S} mandatory true; } }`;
  expect(refusal({ g: "container c;", m }, { strict: true })).toMatchObject({
    line: 2,
    message: expect.stringContaining("needs a when"),
  });
});

test.each([
  "choice c { container c; }",
  `grouping g { list l { key k; leaf k { ${S} config false; } } }`,
  "grouping g { container a; container b; } uses g { when a; }",
  "grouping g { status deprecated; } container c { status deprecated; container d { uses g; } }",
  "grouping g { list l; leaf a { type leafref { path ../../elsewhere; } } }",
])("%j is no error", (body) => {
  expect(compileModules(body, { strict: true }).warnings).toEqual([]);
});

describe("limits", () => {
  test.each([
    [
      "groupings that double",
      `grouping g0 { container a; } ${repeat(60, (i) => `grouping g${i + 1} { container a { uses g${i}; } container b { uses g${i}; } }`)} uses g60;`,
    ],
    [
      "empty groupings that double",
      `grouping g0; ${repeat(60, (i) => `grouping g${i + 1} { uses g${i}; uses g${i}; }`)} uses g60;`,
    ],
    [
      "unions that double",
      `typedef t0 { ${S} } ${repeat(60, (i) => `typedef t${i + 1} { type union { type t${i}; type t${i}; } }`)}`,
    ],
    [
      "a long chain of groupings",
      `grouping g0; ${repeat(3000, (i) => `grouping g${i + 1} { uses g${i}; }`)} uses g3000;`,
    ],
    ["a long chain of typedefs", `${repeat(3000, (i) => `typedef t${i} { type t${i + 1}; }`)} typedef t3000 { ${S} }`],
    ["a long chain of identities", `${repeat(3000, (i) => `identity i${i} { base i${i + 1}; }`)} identity i3000;`],
    [
      "a long chain of leafrefs",
      `leaf a0 { ${S} } ${repeat(3000, (i) => `leaf a${i + 1} { type leafref { path ../a${i}; } }`)}`,
    ],
    [
      "deep nodes made of groupings",
      `grouping g0; ${repeat(40, (i) => `grouping g${i + 1} { ${"container c {".repeat(99)} uses g${i}; ${"}".repeat(99)} }`)} uses g40;`,
    ],
    ["a deep if-feature", `feature f; container c { if-feature "${"not ".repeat(50_000)}f"; }`],
  ])("%s", (_, body) => {
    expect(refusal(body).message).toContain("the limit of");
  });

  test("a wide node is no error", () => {
    expect(compileModules(repeat(5000, (i) => `leaf a${i} { ${S} }`)).children).toHaveLength(5000);
  });
});

describe("breaches that are tolerated unless strict", () => {
  const old = (body: string) => ({ "m.yang": moduleText("m", body, "1") });
  const keyless = "grouping g {\nlist l; } container a { uses g; } container b { uses g; }";
  const escape = old('leaf a { type string {\npattern "a\\.b"; } }');
  const broken = 'leaf a { type string {\npattern "a)"; } }';
  const identity = `identity i; leaf t { type identityref { base i; } } container a {\nwhen "../t = 'm:j'"; }`;
  const bare = {
    g: `leaf top { ${S} } grouping g { leaf a { type leafref {\npath /top; } } }`,
    m: "import g { prefix g; } uses g:g;",
  };

  test.each([
    [keyless, "has no key"],
    [escape, "no escape"],
    [broken, "does not compile"],
    [identity, "unknown identity"],
    [`container a {\nwhen "derived-from(., 'j')"; }`, "unknown identity"],
    [bare, "needs prefixes"],
    [old(`leaf b { ${S} } leaf a { type leafref { path ../b;\nrequire-instance false; } }`), "yang-version 1.1"],
    [`typedef t { ${S} status obsolete; } leaf a { status deprecated;\ntype t; }`, "is obsolete"],
    [`leaf b { ${S} status deprecated; }\nleaf a { type leafref { path ../b; } }`, "is deprecated"],
    ["extension e { argument a; }\nm:e;", "needs an argument"],
    ["\nm:unknown x;", "defines no extension"],
  ])("%j", (modules, cause) => {
    const message = expect.stringContaining(cause);
    expect(compileModules(modules).warnings).toMatchObject([{ message, position: { line: 2 } }]);
    expect(refusal(modules, { strict: true })).toMatchObject({ message, line: 2 });
  });

  test("what becomes of them", () => {
    expect(nodeAt(compileModules(escape), "a").type.patterns).toEqual([{ xsd: "a\\.b" }]);
    expect(nodeAt(compileModules(broken), "a").type).toEqual({ kind: "string" });
    expect(nodeAt(compileModules(identity), "a").when[0].unchecked).toContain("m:j");
    expect(nodeAt(compileModules(bare, { sources: ["m.yang"] }), "a").type.path.xpath).toBe("/g:top");
  });

  test("^ and $ are anchors only in YANG 1.0, and not when strict", () => {
    const body = "leaf a { type string { pattern '^[^$|]$|^(b)$'; } }";
    const xsd = (schema: object) => nodeAt(schema, "a").type.patterns[0].xsd;
    expect(xsd(compileModules(old(body)))).toBe("[^$|]|(b)");
    const plain = "leaf a { type string { pattern '^a$'; } }";
    expect(xsd(compileModules(old(plain), { strict: true }))).toBe("^a$");
    expect(xsd(compileModules(plain))).toBe("^a$");
  });

  test("lists outside configuration need no key", () => {
    const body = "list s { config false; } rpc r { input { list l; } } notification n { list l; }";
    expect(compileModules(body, { strict: true }).warnings).toEqual([]);
  });
});
