import { describe, expect, test } from "vitest";
import { compileModules, nodeAt } from "../../support/modules.js";

const leaf = (body: string, before = "") => nodeAt(compileModules(`${before} leaf a { ${body} }`), "a");

describe("types", () => {
  test("a typedef chain is folded, with exact bounds", () => {
    const typedefs = `typedef t { type uint64 { range "5..max"; } units s; default 7; } typedef u { type t; }`;
    expect(leaf(`type u { range "min..9 | 18446744073709551614..max" { error-message no; } }`, typedefs)).toMatchObject(
      {
        units: "s",
        default: "7",
        type: {
          typedefs: ["m:u", "m:t"],
          range: {
            errorMessage: "no",
            intervals: [
              ["5", "9"],
              ["18446744073709551614", "18446744073709551615"],
            ],
          },
        },
      },
    );
  });

  test("decimal bounds", () => {
    expect(leaf('type decimal64 { fraction-digits 18; range "min..1"; }').type.range.intervals).toEqual([
      ["-9.223372036854775808", "1.0"],
    ]);
  });

  test("patterns add up", () => {
    const { type } = leaf(
      "type t { pattern b { modifier invert-match; } }",
      "typedef t { type string { pattern a; } }",
    );
    expect(type.patterns).toEqual([{ xsd: "a" }, { xsd: "b", invert: true }]);
  });

  test("enums are numbered from the highest so far, and keep their values when restricted", () => {
    const typedef = "typedef t { type enumeration { enum x { value -5; } enum y; enum z { value -9; } enum w; } }";
    expect(leaf("type t { enum w; enum y; }", typedef).type.enums).toEqual([
      ["w", -3],
      ["y", -4],
    ]);
  });

  test("an identityref takes what derives from all its bases", () => {
    const identities = "identity p; identity q; identity one { base p; } identity both { base one; base q; }";
    expect(leaf("type identityref { base p; base q; }", identities).type.identities).toEqual(["m:both"]);
  });

  test.each([
    ["type int8; default -0x10;", -16],
    ["type uint64; default 010;", "8"],
    ["type decimal64 { fraction-digits 2; } default 01.50;", "1.5"],
    ["type union { type int8; type string; } default 0x7f;", 127],
    ["type union { type int8; type string; } default 0x80;", "0x80"],
    ['type bits { bit x; bit y; } default "y  x";', "x y"],
    ["type identityref { base i; } default j;", "m:j"],
    ["type leafref { path ../b; } default 0x10;", 16],
  ])("%s", (body, value) => {
    expect(leaf(body, "identity i; identity j { base i; } leaf b { type int8; }").default).toBe(value);
  });

  test("keys and mandatory leaves take no default from their type; leaf-lists do", () => {
    const { children } = nodeAt(
      compileModules(`typedef t { type int8; default 1; }
        list l { key k; leaf k { type t; } leaf m { type t; mandatory true; } leaf-list ll { type t; } }`),
      "l",
    );
    expect(children.map((node: any) => node.default ?? node.defaults)).toEqual([undefined, undefined, [1]]);
    expect(children[0].type).toBe(children[1].type);
  });

  test("a leafref finds its target from each place that uses it", () => {
    const schema = compileModules(`typedef ref { type leafref { path ../x; } }
      container p { leaf x { type int8; } choice c { leaf r { type ref; } } }
      rpc q { input { leaf x { type boolean; } } output { leaf x { type binary; } leaf r { type ref; } leaf up { type leafref { path ../../p/x; } } } }
      list l { key k; leaf k { type string; } leaf v { type uint32; } }
      leaf key { type leafref { path /l/k; } }
      leaf keyed { type leafref { path "/l[k = current()/../key]/v"; } }
      leaf through { type leafref { path "deref(../key)/../v"; } }`);
    const paths = ["p/c/r/r", "q/output/r", "q/output/up", "keyed", "through"];
    expect(paths.map((path) => nodeAt(schema, path).type.target.kind)).toEqual([
      "int8",
      "binary",
      "int8",
      "uint32",
      "uint32",
    ]);
  });
});

describe("nodes", () => {
  test("a grouping takes its user's namespace, keeps its own definitions, and is changed only where refined", () => {
    const schema = compileModules({
      g: "typedef t { type int8; } grouping g { container c { leaf a { type t; default 1; must true(); } } }",
      m: `import g { prefix g; } typedef t { type string; } container plain { uses g:g; }
        uses g:g { when "g:x"; refine c { presence p; config false; } refine c/a { default 2; must false(); }
          augment c/d { container e; } augment c { container d; } }`,
    });
    expect(nodeAt(schema, "c")).toMatchObject({
      presence: true,
      when: [{ onParent: true, prefixes: { "": "m", g: "g" } }],
    });
    expect(nodeAt(schema, "c/a")).toMatchObject({
      module: "m",
      config: false,
      default: 2,
      must: [{ prefixes: { "": "g" } }, { xpath: "false()" }],
    });
    expect(nodeAt(schema, "c/d/e").kind).toBe("container");
    expect(nodeAt(schema, "plain/c/a")).toMatchObject({ config: true, default: 1 });
  });

  test("augments apply in any order, into choices and unwritten inputs", () => {
    const schema = compileModules({
      a: "import b { prefix b; } import c { prefix c; } augment /c:pick/b:x/b:x { container y; } augment /c:r/c:input { container p; }",
      b: "import c { prefix c; } augment /c:pick { when 1; container x; }",
      c: "choice pick; rpc r;",
    });
    expect(nodeAt(schema, "pick/x")).toMatchObject({ kind: "case", module: "b", when: [{ xpath: "1" }] });
    expect(nodeAt(schema, "pick/x/x/y").module).toBe("a");
    expect(nodeAt(schema, "r").children).toMatchObject([
      { kind: "input", children: [{ name: "p" }] },
      { kind: "output" },
    ]);
  });

  test("deviations", () => {
    const schema = compileModules({
      base: "list l { key k; leaf k { type string; } leaf a { type string; units s; } container gone { container deep; } choice c { leaf u { type int8; } } }",
      m: `import base { prefix b; } deviation /b:l/b:gone { deviate not-supported; } deviation /b:l/b:gone/b:deep { deviate not-supported; }
        deviation /b:l { deviate add { max-elements 3; unique "a b:c/b:u/b:u"; } }
        deviation /b:l/b:a { deviate replace { type int8; } deviate delete { units s; } deviate add { default 4; } }`,
    });
    expect(nodeAt(schema, "l")).toMatchObject({ maxElements: 3, unique: [["a", "u"]] });
    expect(nodeAt(schema, "l/gone")).toBeUndefined();
    expect(nodeAt(schema, "l/a")).toMatchObject({ type: { kind: "int8" }, default: 4 });
    expect(nodeAt(schema, "l/a").units).toBeUndefined();
  });

  test("structures, templates and annotations count; other extensions do not", () => {
    const schema = compileModules(
      {
        "ietf-restconf": "extension yang-data { argument name; }",
        "ietf-yang-metadata": "extension annotation { argument name; }",
        "ietf-yang-structure-ext":
          "extension structure { argument name; } extension augment-structure { argument path; }",
        m: `import ietf-restconf { prefix rc; } import ietf-yang-metadata { prefix md; } import ietf-yang-structure-ext { prefix sx; }
          extension structure; m:structure { container hidden; anything goes; }
          md:annotation note { type int8; } sx:augment-structure /s { container added; } sx:structure s { list l; }
          rc:yang-data t { choice c { container one; container two; } }`,
      },
      { strict: true },
    );
    expect(schema.children.map(({ kind, name }) => `${kind} ${name}`)).toEqual([
      "structure s",
      "structure one",
      "structure two",
    ]);
    expect(nodeAt(schema, "s/added").kind).toBe("container");
    expect(schema.annotations).toEqual([{ module: "m", name: "note", type: { kind: "int8" } }]);
  });

  test.each(["__proto__", "constructor", "toString", "xml-name"])("anything may be named %s", (name) => {
    const schema = compileModules({
      [name]: `feature ${name}; identity ${name}; typedef ${name} { type enumeration { enum ${name}; } }
        grouping ${name} { leaf ${name} { if-feature ${name}; type ${name}:${name}; must ../${name}:${name}; } }
        list ${name} { key ${name}; uses ${name}; }`,
    });
    const node = nodeAt(schema, `${name}/${name}`);
    expect(node.type.enums).toEqual([[name, 0]]);
    expect(Object.entries(node.must[0].prefixes)).toContainEqual([name, name]);
    expect(Object.keys(schema.identities)).toEqual([`${name}:${name}`]);
  });
});
