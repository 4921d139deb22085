import { symlinkSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { compile } from "../../../generator/compile.js";
import { scratch } from "../../support/cli.js";
import { compileModules, moduleText, nodeAt, refusal } from "../../support/modules.js";

/** Each file holds a module that is named after it. */
const filesAt = (...paths: string[]) =>
  Object.fromEntries(paths.map((path) => [`${path}.yang`, moduleText(path.split("/").at(-1)!, "")]));
const zip = (files: Record<string, string>) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));
const CHECKOUT = filesAt("api/src/main/a", "api/src/test/b", "api/target/c", ".git/d", "test/e", "node_modules/f");

describe("sources", () => {
  test.each([
    ["", ["a", "e"]],
    ["api/target", ["c"]],
    ["api/src/test", ["b"]],
    ["**/*.yang", ["a", "e"]],
    ["*/src/*", ["a"]],
    ["*/target/*.yang", ["c"]],
    ["**/src/test/**", ["b"]],
  ])("%j in a checkout", (source, expected) => {
    expect(compileModules(CHECKOUT, { sources: [source] }).sources).toEqual(expected);
  });

  test("a folder with modules of its own takes only imports from its subfolders, as a search path does", () => {
    const files = { m: "import a { prefix a; }", ...filesAt("deep/er/a", "deep/b") };
    expect(compileModules(files).modules).toMatchObject([{ name: "a", importOnly: true }, { name: "m" }]);
    expect(compileModules(files, { sources: ["m.yang"], searchPaths: ["deep"] }).modules).toHaveLength(2);
    expect(refusal(files, { sources: ["m.yang"] }).message).toContain('cannot find module "a"');
  });

  test("a glob that matches nothing is an error", () => {
    expect(refusal(CHECKOUT, { sources: ["**/z*.yang"] }).message).toContain("matches this pattern");
  });

  test("links that lead in a circle are followed once", () => {
    const folder = scratch(filesAt("x/a"));
    symlinkSync("..", `${folder}/x/up`);
    expect(compile({ sources: [folder] })).toMatchObject({ sources: ["a"], warnings: [] });
  });

  test.each(["system/x/api.jar", "system", "**/*.jar"])("an archive, from %j", (source) => {
    const jar = zip({ ...filesAt("META-INF/yang/a", "src/test/b", "__MACOSX/c"), "A.class": "" });
    const { modules } = compileModules({ "system/x/api.jar": jar }, { sources: [source] });
    expect(modules).toMatchObject([
      { name: "a", position: { file: expect.stringMatching(/api\.jar!\/META-INF\/yang\/a\.yang$/) } },
    ]);
  });

  test("an archive supplies imports", () => {
    const files = { m: "import a { prefix a; }", "lib.zip": zip(filesAt("a")) };
    expect(compileModules(files, { searchPaths: ["lib.zip"] }).modules).toHaveLength(2);
  });

  test.each([
    ["a.jar", "PK not really", "no zip archive"],
    ["a.jar", zip({ "A.class": "" }), "holds no .yang file"],
    ["a.tar.gz", "", "unpack this one"],
    ["a.yin", '<module xmlns="urn:ietf:params:xml:ns:yang:yin:1"/>', "not YIN"],
    [
      "a.xml",
      "<rpc-reply><rpc-error><error-message>no such schema</error-message></rpc-error></rpc-reply>",
      "no such schema",
    ],
    ["a.json", '{"a": 1}', "no get-schema reply"],
  ])("refuses %s, case %#", (name, content, cause) => {
    expect(refusal({ [name]: content }, { sources: [name] }).message).toContain(cause);
  });

  const text = moduleText("m", "\nleaf a { type string; default '<&>'; }");
  const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  test.each([
    [
      "escaped",
      `<?xml version="1.0"?>\n<nc:rpc-reply xmlns:nc="urn:x">\n<data>${escaped}</data></nc:rpc-reply>]]>]]>`,
      4,
    ],
    ["in CDATA", `<data><![CDATA[${text}]]></data>`, 2],
    ["in chunks", `\n#9\n<data>${escaped.slice(0, 3)}\n#99\n${escaped.slice(3)}</data>\n##\n`, 2],
    ["as JSON", JSON.stringify({ "ietf-netconf-monitoring:output": { data: text } }), 2],
  ])("a get-schema reply, %s", (_, reply, line) => {
    expect(nodeAt(compileModules({ "reply.txt": reply }, { sources: ["reply.txt"] }), "a")).toMatchObject({
      default: "<&>",
      position: { line },
    });
  });
});

const amp = (date: string, body = "") => ({
  [`cache/amp@${date}.yang`]: moduleText("amp", `revision ${date}; ${body}`),
});
const CACHE = {
  ...amp(
    "2020-01-01",
    "import lib { prefix l; } feature f; feature g; container f { if-feature f; } container g { if-feature g; } container h;",
  ),
  ...amp("2023-01-01"),
  "cache/lib.yang": moduleText("lib", "container lib;"),
  "cache/dev.yang": moduleText(
    "dev",
    "import amp { prefix a; } import lib { prefix l; } deviation /a:h { deviate not-supported; } deviation /l:lib { deviate not-supported; }",
  ),
  "cache/other.yang": "not even YANG",
};

describe("choosing among modules", () => {
  test("the newest revision is taken and named, and exact copies are no matter", () => {
    const files = {
      ...amp("2020-01-01"),
      ...amp("2023-01-01"),
      "copy/amp.yang": moduleText("amp", "revision 2023-01-01; "),
    };
    expect(compileModules(files)).toMatchObject({
      modules: [{ revision: "2023-01-01", otherRevisions: ["2020-01-01"] }],
      warnings: [{ kind: "revision", message: 'revision 2023-01-01 of "amp" is in use, not 2020-01-01' }],
    });
  });

  test.each([
    [
      ["*@2023-01-01", "dev", "other.yang"],
      ["amp", "lib"],
    ],
    [["cache/{amp,dev,other}*"], ["lib"]],
  ])("--exclude %j", (exclude, sources) => {
    expect(compileModules(CACHE, { exclude })).toMatchObject({ sources, warnings: [] });
  });

  test("--exclude takes a folder below the source but not above, and reports a glob that matches nothing", () => {
    const { sources, warnings } = compileModules(filesAt("top/x/a", "top/y/b"), {
      sources: ["top"],
      exclude: ["x", "top"],
    });
    expect(sources).toEqual(["b"]);
    expect(warnings).toMatchObject([{ message: '"top" matches no module' }]);
  });

  const listed = { name: "amp", revision: "2020-01-01", feature: ["f"] };
  const xml = (name: string, rest = "") => `<module><name>${name}</name>${rest}</module>`;
  test.each([
    [
      "RFC 8525",
      JSON.stringify({
        "ietf-yang-library:yang-library": {
          "module-set": [
            {
              module: [{ ...listed, deviation: ["dev"] }, { name: "dev" }],
              "import-only-module": [{ name: "lib", revision: "" }],
            },
          ],
        },
      }),
    ],
    [
      "RFC 7895",
      JSON.stringify({
        "ietf-restconf:data": {
          "ietf-yang-library:modules-state": {
            module: [
              { ...listed, deviation: [{ name: "dev", revision: "" }] },
              { name: "dev", "conformance-type": "import" },
              { name: "lib", "conformance-type": "import" },
            ],
          },
        },
      }),
    ],
    [
      "XML",
      `<rpc-reply><data><modules-state>${xml("amp", "<revision>2020-01-01</revision><feature>f</feature>")}${xml("dev")}</modules-state></data></rpc-reply>`,
    ],
  ])("a YANG library in the form of %s is followed exactly", (_, library) => {
    expect(
      compileModules({ ...CACHE, "cache/library.txt": library }, { sources: [], yangLibrary: "cache/library.txt" }),
    ).toMatchObject({
      sources: ["amp", "dev"],
      modules: [
        { revision: "2020-01-01", features: ["f"], deviations: ["dev"] },
        {},
        { name: "lib", importOnly: true },
      ],
      children: [{ name: "f" }],
      warnings: [],
    });
  });

  test("a listed module that is not there is an error, or left out, unless it is excluded", () => {
    const files = {
      ...CACHE,
      "l.xml": `<modules-state>${xml("lib")}${xml("amp", "<revision>2021-01-01</revision>")}</modules-state>`,
    };
    const options = { sources: ["cache"], yangLibrary: "l.xml" };
    expect(refusal(files, options).message).toMatch(
      /revision 2021-01-01 of module "amp".*found 2020-01-01, 2023-01-01/,
    );
    expect(compileModules(files, { ...options, leaveOut: true }).warnings).toMatchObject([{ kind: "left-out" }]);
    expect(compileModules(files, { ...options, exclude: ["amp"] }).warnings).toEqual([]);
    expect(refusal({ ...CACHE, "l.xml": "<a/>" }, options).message).toContain("no YANG library");
  });
});
