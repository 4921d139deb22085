import { describe, expect, test } from "vitest";
import { formatModelMessage } from "../../../generator/model-error.js";
import { summarize } from "../../../generator/summary.js";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

const linesOf = (text: string) => text.replace(/\S*\.scratch\/[^/]+\/?/g, "").split("\n");
const GOOD = { good: "container good;" };
const BROKEN = {
  ...GOOD,
  bad: "container c { leaf a { type nosuch; } }",
  user: "import bad { prefix b; } augment /b:c { container d; }",
  far: "import user { prefix u; }",
};

describe("one run reports every independent error", () => {
  test("in every stage and module, and none that only follows from another", () => {
    const { message } = refusal(
      {
        "a.yang": "module a {",
        b: "container c { laef x; }\nleaf y;",
        c: `leaf a { type nosuch; } leaf b { type leafref { path ../a; } }
          list l { key k; uses gone; } augment /l/inner { container x; }
          leaf r { type leafref { path ../nowhere; } }
          leaf d { type uint8; default 300; }`,
        d: "import a { prefix a; } leaf x { type a:t; }",
      },
      { strict: true },
    );
    expect(linesOf(message).map((line) => line.replace(/:\d+: /, " ").slice(0, 30))).toEqual([
      'a.yang:1 the "{" of this modul',
      'b.yang:1 unknown statement "la',
      'b.yang:2 leaf "y" needs a type',
      'c.yang:1 unknown type "nosuch"',
      'c.yang:2 unknown grouping "gon',
      'c.yang:3 the leafref path "../',
      'c.yang:4 default "300" does no',
    ]);
  });

  test("with all missing imports and includes in one list", () => {
    const { message } = refusal({
      a: "import x { prefix x; } import y { prefix y; } include z;",
      b: "import x { prefix x; }",
    });
    expect(linesOf(message).map((line) => line.replace(/:\d+:\d+/, ""))).toEqual([
      expect.stringContaining("cannot find 3 modules"),
      '  a.yang: submodule "z"',
      '  a.yang: module "x", here and in 1 more',
      '  a.yang: module "y"',
    ]);
  });
});

describe("leaving out", () => {
  const leaveOut = true;

  test("a module goes with what depends on it, in one warning that counts", () => {
    const { sources, warnings, absent } = compileModules(BROKEN, { leaveOut });
    expect(sources).toEqual(["good"]);
    expect(summarize(warnings)).toEqual({
      counted: 1,
      lines: [
        expect.stringMatching(
          /bad.yang:1:\d+: warning: module "bad" is left out, .*\(far, user\): unknown type "nosuch"/,
        ),
      ],
    });
    expect(absent.find(({ name }) => name === "far")).toMatchObject({
      namespace: "urn:far",
      reason: expect.stringMatching(/depends on "bad".*nosuch/),
    });
  });

  test.each([
    ["an empty file", { "bad@2020-01-01.yang": "" }],
    ["a truncated file", { "bad.yang": moduleText("bad", "container c { leaf").slice(0, -2) }],
    [
      "a broken submodule",
      { bad: "include part;", "part.yang": "submodule part { belongs-to bad { prefix b; } laef x; }" },
    ],
    ["a submodule with no module", { "part.yang": "submodule part { belongs-to bad { prefix b; } }" }],
    ["a missing import", { bad: "import gone { prefix g; }" }],
    [
      "an augment with no target",
      { bad: "import good { prefix g; } augment /g:good { container x; } augment /g:gone { container y; }" },
    ],
    ["a name clash in an augment", { bad: "import good { prefix g; } augment /g:good { container x; container x; }" }],
    ["a circle of imports", { bad: "import worse { prefix w; }", worse: "import bad { prefix b; }" }],
  ])("%s", (_, files) => {
    const schema = compileModules({ ...GOOD, ...files }, { leaveOut });
    expect(schema.children).toMatchObject([{ name: "good", children: [] }]);
    expect(schema.warnings).toMatchObject([{ kind: "left-out", message: expect.stringContaining("bad") }]);
    expect(refusal({ ...GOOD, ...files }).message).not.toContain("left out");
  });

  test.each([
    ["when strict", { leaveOut, strict: true }],
    ["for a file that is named on its own", { leaveOut, sources: ["good.yang", "bad.yang"] }],
    ["for such a file that depends on it", { leaveOut, sources: ["", "far.yang"] }],
    ["when nothing would be left", { leaveOut, exclude: ["good"] }],
    ["unless it is asked for", {}],
  ])("is refused %s", (_, options) => {
    expect(refusal(BROKEN, options).message).toContain("nosuch");
  });

  test("a deviation goes alone, and changes nothing", () => {
    const files = {
      base: "container c { leaf a { type uint8; } leaf b { type uint8; } leaf-list l { type uint8; max-elements 2; } }",
      one: "import base { prefix b; } deviation /b:c/b:a { deviate add { default 1; } }",
      two: `import base { prefix b; } deviation /b:c/b:a { deviate add { units m; default 2; } }
            deviation /b:c/b:gone { deviate not-supported; } deviation /b:c/b:b { deviate not-supported; }
            deviation /b:c/b:l { deviate add { min-elements 3; } }`,
    };
    const schema = compileModules(files, { leaveOut });
    expect(
      nodeAt(schema, "c").children.map((node: any) => [node.name, node.default, node.units, node.minElements]),
    ).toEqual([
      ["a", 1, undefined, undefined],
      ["l", undefined, undefined, undefined],
    ]);
    expect(schema.modules[0].deviations).toEqual(["one", "two"]);
    expect(schema.warnings.map(formatModelMessage)).toEqual([
      expect.stringMatching(/3 deviations of "two" are left out\n.*already given.*\n.*gone.*\n.*min-elements/),
    ]);
    expect(linesOf(refusal(files).message)).toHaveLength(3);
  });
});

describe("--exclude", () => {
  test("lets generate go on, and names what falls with the module", () => {
    const { sources, warnings } = compileModules(BROKEN, { exclude: ["bad"] });
    expect(sources).toEqual(["good"]);
    expect(warnings).toMatchObject([
      { kind: "left-out", message: expect.stringMatching(/user.*far.*"bad", which is excluded/) },
    ]);
  });

  test("leaves a module's definitions to its importers, and its deviations with nothing to do", () => {
    const files = {
      lib: "typedef t { type uint8; } container c;",
      m: "import lib { prefix l; } leaf a { type l:t; } deviation /l:c { deviate not-supported; }",
    };
    expect(compileModules(files, { exclude: ["lib"] })).toMatchObject({ children: [{ name: "a" }], warnings: [] });
  });
});

test("a mandatory leaf with no possible value is reported to one who generates", () => {
  const { warnings } = compileModules(
    "identity i; leaf a { type identityref { base i; } mandatory true; } leaf b { type identityref { base i; } }",
  );
  expect(summarize(warnings, "sdk").lines).toEqual([expect.stringMatching(/leaf "a" is mandatory.*derives from m:i/)]);
  expect(summarize(warnings).lines).toEqual([]);
});

test("many slips are one line, which does not count", () => {
  const { warnings } = compileModules(
    [1, 2, 3, 4].map((index) => `leaf a${index} { type uint8; default x; } list l${index};`).join(""),
  );
  expect(summarize(warnings)).toEqual({
    counted: 0,
    lines: [expect.stringMatching(/defaults that do not fit \(4\), lists without a key \(4\)$/)],
  });
  expect(summarize(warnings, "full").lines).toHaveLength(5);
});

test("the tables say what the engine must know", () => {
  const schema = compileModules(
    {
      "ietf-yang-schema-mount": "extension mount-point { argument label; }",
      m: `import ietf-yang-schema-mount { prefix mnt; } feature f;
          container c { mnt:mount-point root; must "../typo"; choice x { container off { if-feature f; } } }`,
    },
    { features: ["m:"] },
  );
  expect(nodeAt(schema, "c")).toMatchObject({
    mountPoint: "root",
    must: [{ broken: expect.stringContaining("typo") }],
    removed: [{ name: "off", module: "m", reason: 'the feature "m:f" is off' }],
  });
});

test("thousands of siblings, each augmented and deviated, are no trouble", () => {
  const each = (line: (index: number) => string) => Array.from({ length: 4000 }, (_, index) => line(index)).join("\n");
  const schema = compileModules(
    each(
      (i) =>
        `container c${i}; augment /c${i} { container a; container b; } deviation /c${i}/a { deviate not-supported; }`,
    ),
  );
  expect(schema.children.filter((node: any) => node.children.length === 1)).toHaveLength(4000);
});
