import { describe, expect, test } from "vitest";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

const names = (parent: any) => parent.children.map((node: any) => node.name);
const revision = (date: string, type: string) =>
  moduleText("lib", `revision ${date}; typedef t { type ${type}; } container c${date.slice(0, 4)};`);
const REVISIONS = {
  "lib@2020-01-01.yang": revision("2020-01-01", "int8"),
  "lib.yang": revision("2021-01-01", "int16"),
};

describe("finding modules", () => {
  test("a folder implements the newest revision, and an import may ask for another", () => {
    const schema = compileModules({
      ...REVISIONS,
      m: "import lib { prefix new; } import lib { prefix old; revision-date 2020-01-01; } leaf a { type old:t; } leaf b { type new:t; }",
    });
    expect(names(schema)).toEqual(["c2021", "a", "b"]);
    expect([nodeAt(schema, "a").type.kind, nodeAt(schema, "b").type.kind]).toEqual(["int8", "int16"]);
    expect(schema.modules.map((module) => module.revision)).toEqual(["2021-01-01", undefined]);
  });

  test("an older revision that is named as a source is the one in use", () => {
    const files = { ...REVISIONS, m: "import lib { prefix l; } leaf a { type l:t; }" };
    expect(nodeAt(compileModules(files, { sources: ["m.yang", "lib@2020-01-01.yang"] }), "a").type.kind).toBe("int8");
  });

  test("a missing revision names those that exist", () => {
    const { message } = refusal({ ...REVISIONS, m: "import lib { prefix l; revision-date 2019-01-01; }" });
    expect(message).toMatch(/cannot find revision 2019-01-01 .* found 2021-01-01, 2020-01-01/);
  });

  test("a search path is searched by content, past broken files", () => {
    const files = { m: "import lib { prefix l; }", "v/broken.yang": "{", "v/other.yang": moduleText("lib", "") };
    expect(compileModules(files, { sources: ["m.yang"], searchPaths: ["v"] }).modules[0].name).toBe("lib");
  });

  test("the standard types need no file", () => {
    const schema = compileModules("import ietf-inet-types { prefix inet; } leaf a { type inet:port-number; }");
    expect(nodeAt(schema, "a").type).toMatchObject({ kind: "uint16", typedefs: ["ietf-inet-types:port-number"] });
  });

  test.each([
    [{ m: "" }, { sources: ["gone"] }, "gone: no such file or folder"],
    [{ m: "" }, { searchPaths: ["gone"] }, "gone: no such file or folder"],
    [{ "v/m.txt": "" }, {}, "holds no .yang file"],
    [{ a: "import b { prefix b; }", b: "import a { prefix a; }" }, {}, "circular import: a -> b -> a"],
    [{ a: "include b;", b: "" }, {}, "is a module, not a submodule"],
    [{ a: "", "b.yang": 'module b { namespace "urn:a"; prefix b; }' }, {}, "already has this namespace"],
    [{ "m.yang": "container c;" }, {}, 'expected "module"'],
  ])("refuses %j", (files, options, cause) => {
    expect(refusal(files, options).message).toContain(cause);
  });

  test("submodules may include each other", () => {
    const part = (name: string, other: string) =>
      `submodule ${name} { yang-version 1.1; belongs-to m { prefix m; } include ${other}; container ${name}; }`;
    const files = { m: "include a;", "a.yang": part("a", "b"), "b.yang": part("b", "a") };
    expect(names(compileModules(files, { strict: true }))).toEqual(["a", "b"]);
  });

  test.each(["", "m.yang", "part.yang"])("a submodule and its module share definitions, from %j", (source) => {
    const files = {
      m: "include part; typedef t { type int8; } uses g;",
      "part.yang":
        "submodule part { yang-version 1.1; belongs-to m { prefix p; } grouping g { leaf a { type p:t; } } container c; }",
    };
    expect(compileModules(files, { sources: [source] }).children).toMatchObject([
      { name: "a", module: "m", type: { kind: "int8" } },
      { name: "c", module: "m" },
    ]);
  });
});

describe("implemented modules", () => {
  test.each([
    ["leaf a { type identityref { base lib:i; } }", true],
    ["augment /lib:c { container d; }", undefined],
    ["leaf a { type union { type int8; type leafref { path /lib:c/lib:x; } } }", undefined],
    ["deviation /lib:c/lib:x { deviate not-supported; }", undefined],
  ])("%s", (body, importOnly) => {
    const lib = "identity i; container c { leaf x { type string; } }";
    const schema = compileModules({ lib, m: `import lib { prefix lib; } ${body}` }, { sources: ["m.yang"] });
    expect(schema.modules[0].importOnly).toBe(importOnly);
    expect(names(schema).includes("c")).toBe(!importOnly);
    expect(schema.sources).toEqual(["m"]);
  });
});

describe("features", () => {
  const body = `feature a; feature b; feature c { if-feature a; }
    container a { if-feature a; } container c { if-feature m:c; } container mix { if-feature "not a and b or (a and not b)"; }
    augment /a { container inner; }`;

  test.each([
    [undefined, ["a", "c"]],
    [["m:*"], ["a", "c"]],
    [["m:"], []],
    [["m:b"], ["mix"]],
    [["m:a,c"], ["a", "c", "mix"]],
    [["m:a", "b"], ["a"]],
  ])("%j", (features, expected) => {
    expect(names(compileModules(body, { features }))).toEqual(expected);
  });

  test.each([
    ["a", "expected MODULE:FEATURE"],
    ["n:a", 'unknown module "n"'],
    ["m:z", 'no feature "z"'],
    ["m:c", "cannot be on"],
  ])("refuses %s", (entry, cause) => {
    expect(refusal(body, { features: [entry] }).message).toContain(cause);
  });

  test("what depends on a node that is off goes with it", () => {
    const schema = compileModules(
      `feature f; grouping g { container used; } uses g { if-feature f; }
       list l { key k; unique u; leaf k { type string; } leaf u { if-feature f; type string; } }
       choice c { default x; container x { if-feature f; } container y; }
       leaf e { type enumeration { enum off { if-feature f; } enum on; } }`,
      { features: ["m:"] },
    );
    expect(names(schema)).toEqual(["l", "c", "e"]);
    expect(nodeAt(schema, "l").unique).toBeUndefined();
    expect(nodeAt(schema, "c").defaultCase).toBeUndefined();
    expect(names(nodeAt(schema, "c"))).toEqual(["y"]);
    expect(nodeAt(schema, "e").type.enums).toEqual([["on", 1]]);
  });
});
