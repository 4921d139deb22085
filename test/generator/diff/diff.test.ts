import { describe, expect, test } from "vitest";
import { diffSchemas } from "../../../generator/diff/diff.js";
import { compileModules } from "../../support/modules.js";

type Modules = Parameters<typeof compileModules>[0];
const diff = (old: Modules, now: Modules) => diffSchemas(compileModules(old), compileModules(now));
const lines = (old: Modules, now: Modules) =>
  diff(old, now).map(({ severity, path, message }) => `${severity} ${path} ${message}`);
const severities = (old: Modules, now: Modules) => diff(old, now).map(({ severity }) => severity);

const S = "type string;";
const a = (body: string) => `leaf a { ${body} }`;
const list = (body: string) => `list l { ${body} leaf k { ${S} } leaf j { ${S} } }`;
const A = a(S);
const B = `leaf b { ${S} }`;
const NEEDED = `leaf n { ${S} mandatory true; }`;
const IDENTITIES = "identity p; identity q { base p; } identity r { base q; }";

describe("changes that are compatible one way and breaking the other", () => {
  test.each([
    [A, A + B],
    [a("type int8 { range 1..5; }"), a("type int8 { range 1..6; }")],
    [a("type uint64 { range 0..18446744073709551614; }"), a("type uint64;")],
    [a("type string { length 1..5; }"), A],
    [a("type string { pattern x; }"), A],
    [a("type enumeration { enum x; }"), a("type enumeration { enum x; enum y; }")],
    [a("type bits { bit x; }"), a("type bits { bit x; bit y; }")],
    [a("type union { type int8; type boolean; }"), a(`type union { type int8; type boolean; ${S} }`)],
    [IDENTITIES + a("type identityref { base q; }"), IDENTITIES + a("type identityref { base p; }")],
    [a("type instance-identifier;"), a("type instance-identifier { require-instance false; }")],
    [B + a("type leafref { path ../b; }"), B + A],
    [A, a(`${S} default x;`)],
    [A, a(`${S} units s;`)],
    [A, a(`${S} status deprecated;`)],
    [a(`${S} mandatory true;`), A],
    [a(`${S} must 1;`), A],
    [a(`${S} when 1;`), A],
    [`choice c { case x { when 1; ${NEEDED} } }`, `choice c { case x { ${NEEDED} } }`],
    [`feature f; ${a(`${S} if-feature f;`)}`, `feature f; ${A}`],
    [`container c { config false; ${A} }`, `container c { ${A} }`],
    [list("key k; min-elements 2;"), list("key k; min-elements 1;")],
    [list("key k; max-elements 2;"), list("key k;")],
    [list("key k; unique j;"), list("key k;")],
    [`choice c { mandatory true; ${A} }`, `choice c { ${A} }`],
    [`choice c { ${A} }`, `choice c { default a; ${A} }`],
    [`choice c { ${A} }`, `choice c { ${A} ${NEEDED} }`],
    [`choice c { ${A} ${B} }`, A + B],
    ["", "rpc r { input { leaf n { type int8; mandatory true; } } }"],
    ["", `container c { presence p; ${NEEDED} }`],
    ["", "feature f;"],
    ["typedef t { type int8 { range 1; } }", "typedef t { type int8; }"],
    [`container c { ${A} }`, `container c { status obsolete; ${a(`${S} status obsolete;`)} }`],
    ["", "identity i;"],
    ["identity p; identity q;", "identity p; identity q { base p; }"],
  ])("%s => %s", (old, now) => {
    expect([severities(old, now), severities(now, old)]).toEqual([["compatible"], ["breaking"]]);
  });
});

describe("changes that break both ways", () => {
  test.each([
    [a(`${S} mandatory true; when 1;`), a(`${S} mandatory true;`)],
    [`container c { when 1; ${NEEDED} }`, `container c { ${NEEDED} }`],
    [`choice c { when 1; mandatory true; ${A} }`, `choice c { mandatory true; ${A} }`],
    ["", NEEDED],
    ["", `container c { ${NEEDED} }`],
    [`choice c { case x { ${A} } }`, `choice c { case x { ${A} ${NEEDED} } }`],
    [A, `leaf-list a { ${S} }`],
    [a("type int8;"), a("type int16;")],
    [a("type int8 { range 1..5; }"), a("type int8 { range 2..6; }")],
    [a("type decimal64 { fraction-digits 1; }"), a("type decimal64 { fraction-digits 2; }")],
    [a("type string { pattern x; }"), a("type string { pattern x { modifier invert-match; } }")],
    [a("type enumeration { enum x; }"), a("type enumeration { enum x { value 1; } }")],
    [a(`type union { type int8; ${S} }`), a(`type union { ${S} type int8; }`)],
    [a(`${S} default x;`), a(`${S} default y;`)],
    [a(`${S} must 1;`), a(`${S} must 2;`)],
    [list('key "k j";'), list('key "j k";')],
    [list("key k;"), list("key k; ordered-by user;")],
    ["container c;", "container c { presence p; }"],
    [`rpc r { input { ${A} ${B} } }`, `rpc r { input { ${B} ${A} } }`],
    [{ m: A }, { "m.yang": `module m { namespace urn:other; prefix m; ${A} }` }],
  ])("%j => %j", (old, now) => {
    expect([severities(old, now), severities(now, old)]).toEqual([["breaking"], ["breaking"]]);
  });
});

describe("what is no change", () => {
  test.each([
    [A, a(`${S} description new; reference new;`)],
    [A + B, B + A],
    [A, { g: `typedef t { ${S} } grouping g { ${a("type t;")} }`, m: "import g { prefix g; } uses g:g;" }],
    [a('type int8 { range "1..2|3..max"; }'), a("type int8 { range 1..127; }")],
    [a("type int8; default 0x10;"), a("type int8; default 16;")],
    [a(`${S} must "../a='x'";`), a(`${S} must '../m:a = "x"';`)],
    [`choice c { default x; case x { ${A} } ${B} }`, `choice d { default y; case y { ${A} } ${B} }`],
    [A, `choice c { ${A} }`],
  ])("%j => %j", (old, now) => {
    expect([...lines(old, now), ...lines(now, old)]).toEqual([]);
  });
});

describe("once per cause", () => {
  test("a grouping", () => {
    const model = (body: string) => `grouping g { ${body} } container x { uses g; } container y { uses g; }`;
    expect(diff(model(A + B), model(a("type int8;")))).toMatchObject([
      { message: "leaf removed", paths: ["/m:x/b", "/m:y/b"] },
      { message: "built-in type changed from string to int8", paths: ["/m:x/a", "/m:y/a"] },
    ]);
  });

  test("a typedef, also through other typedefs, unions and leafrefs", () => {
    const model = (max: number) => `typedef t { type int8 { range 1..${max}; } default ${max}; } typedef u { type t; }
      leaf a { type t; } leaf b { type u; } leaf c { type union { type u; ${S} } } leaf d { type leafref { path ../a; } }`;
    expect(diff(model(9), model(5))).toMatchObject([
      { message: "typedef m:t: range narrowed from 1..9 to 1..5", paths: ["/m:a", "/m:b", "/m:c"] },
      { message: "typedef m:t: default changed from 9 to 5", paths: ["/m:a", "/m:b"] },
    ]);
  });

  test("the same edit in two leaves is two changes", () => {
    const model = (max: number) =>
      `typedef t { type int8; } leaf a { type t { range 1..${max}; } } leaf b { type t { range 1..${max}; } }`;
    expect(diff(model(9), model(5)).map(({ path }) => path)).toEqual(["/m:a", "/m:b"]);
  });

  test("a swapped typedef", () => {
    const model = (type: string) => `import ietf-inet-types { prefix inet; } ${a(`type inet:${type};`)}`;
    expect(lines(model("ip-address"), model("ip-address-no-zone"))).toEqual([
      expect.stringMatching(
        /^breaking \/m:a type changed from \S+ip-address to \S+ip-address-no-zone: pattern .* added$/,
      ),
    ]);
  });

  test("a when on a uses", () => {
    const model = (when: string) => `grouping g { ${A} ${B} } uses g { ${when} }`;
    expect(lines(model(""), model("when 1;"))).toEqual(['breaking /m:a when "1" added']);
  });

  test("a whole module", () => {
    const both = { m: "container c;", x: `import m { prefix m; } identity i; ${A} augment /m:c { ${B} }` };
    expect(diff(both, "container c;")).toMatchObject([
      { message: "module x removed", paths: ["/x:a", "/m:c/x:b", "x:i"] },
    ]);
    expect(lines("container c;", both)).toEqual(["compatible /x:a module x added"]);
  });
});

test("a mandatory node may come with a new feature, but not with an old one", () => {
  const now = `feature f; leaf n { if-feature f; ${S} mandatory true; }`;
  expect(severities("", now)).toEqual(["compatible", "compatible"]);
  expect(severities("feature f;", now)).toEqual(["breaking"]);
});
