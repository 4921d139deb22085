import { appendFileSync, cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { compile } from "../../generator/compile.js";
import { OutputFolder } from "../../generator/emit/output-folder.js";
import { sdkFiles } from "../../generator/emit/sdk-files.js";
import { ROOT, scratch } from "../support/cli.js";
import { moduleFiles, moduleText } from "../support/modules.js";
import { sdkOf, typeErrors, writeSdk } from "../support/sdk.js";

vi.mock("node:v8", async (original) => ({
  ...(await original<object>()),
  getHeapStatistics: () => ({ heap_size_limit: 2.2e9 }),
}));

const occurrences = (text = "", part: string) => text.split(part).length - 1;

test("the committed SDK is what the modules give, from any folder and in any order", () => {
  const copy = scratch();
  cpSync(join(ROOT, "yang"), copy, { recursive: true });
  const sources = readdirSync(copy).filter((name) => name.endsWith(".yang"));
  const sdk = sdkFiles(compile({ sources: sources.reverse().map((name) => join(copy, name)) }));
  const { differences } = new OutputFolder(join(ROOT, "generated"), sdk);
  expect(differences).toEqual({ missing: [], stale: [], leftOver: [], inTheWay: [] });
});

test("a leaf added to the modules is typed, serialized and validated", async () => {
  const folder = scratch();
  cpSync(join(ROOT, "yang"), join(folder, "yang"), { recursive: true });
  const file = join(folder, "yang/pmsi-tunnel.yang");
  const leaf = 'leaf colour { type uint8 { range "1..7"; } }';
  writeFileSync(file, readFileSync(file, "utf8").replace("container pmsi-tunnel {", `$& ${leaf}`));
  writeSdk(join(folder, "sdk"), [join(folder, "yang")]);
  const name = "MvpnRoutesIpv6_MvpnRoute_Attributes_PmsiTunnel";
  appendFileSync(
    join(folder, "use.ts"),
    `import type { ${name} as Tunnel } from "./sdk/bgp-mvpn-ipv6.js";
     export const colour: Tunnel["colour"] = 3;
     // @ts-expect-error
     export const word: Tunnel["colour"] = "red";`,
  );
  expect(typeErrors(folder)).toBe("");

  const binding = (await import(join(folder, "sdk/bgp-mvpn-ipv6.ts")))[name];
  const tunnel = { colour: 3, "leaf-information-required": true };
  expect(binding.toXml(tunnel)).toContain("<colour>3</colour>");
  expect(binding.fromXml(binding.toXml(tunnel))).toEqual(tunnel);
  expect(binding.fromJson(binding.toJson(tunnel))).toEqual(tunnel);
  expect(binding.validate({ ...tunnel, colour: 8 }).diagnostics).toMatchObject([
    { path: expect.stringMatching(/\/colour$/), expected: expect.stringContaining("1 to 7") },
  ]);
});

test("a shape is written once, across modules and across configuration and state", () => {
  const user = (name: string) =>
    moduleFiles({
      [name]: "import lib { prefix l; } container on { uses l:g; } container off { config false; uses l:g; }",
    });
  const lib = moduleFiles({ lib: "grouping g { container c { leaf needle { type int8; mandatory true; } } }" });
  const sdk = sdkOf({ ...lib, ...user("one"), ...user("two") });
  expect(occurrences(sdk.get("model.ts"), '"needle"')).toBe(1);
  expect(occurrences(sdk.get("checks.ts"), '=== "needle"')).toBe(1);
  expect(occurrences(sdk.get("schema.json"), '"needle":')).toBe(1);
  expect(occurrences(`${sdk.get("one.ts")}${sdk.get("two.ts")}`, "needle:")).toBe(1);
});

test("generated code imports one entry point and its own files", () => {
  const sdk = sdkFiles(compile({ sources: [join(ROOT, "test/fixtures/sdk")] }));
  const code = [...sdk].flatMap(([name, text]) => (name.endsWith(".ts") ? text : [])).join("");
  expect(new Set(code.match(/(?<=from ")[^.][^"]*/g))).toEqual(new Set(["yangcast/codegen/v1"]));
  expect(code).not.toMatch(/require\(|@ts-/);
});

test("any legal name works", async () => {
  const leaves = ["__proto__", "constructor", "toString", "new", "a-b", "a_b", "a.b", "aB", "AB"];
  const body = `typedef top { type string; } identity top; identity __proto__ { base top; }
    container top { ${leaves.map((name) => `leaf ${name} { type uint8; mandatory true; }`).join(" ")} }
    container object { container __proto__ { leaf id { type identityref { base top; } } } }
    list array { key length; leaf length { type top; } } container datastore; container promise;`;
  const modules = ["index", "Index", "model", "class", "yang", "x.d", "__proto__", "Case", "case"];
  const folder = scratch(Object.fromEntries(modules.map((name, index) => [`${index}.yang`, moduleText(name, body)])));
  writeSdk(join(folder, "sdk"), [folder]);
  expect(typeErrors(folder)).toBe("");
  const sdk = await import(join(folder, "sdk/index.ts"));
  const value = Object.fromEntries(leaves.map((name, index) => [name, index]));
  for (const { Top } of [sdk.index, sdk.$Index, sdk.model$, sdk.class$, sdk.x$dd]) {
    expect(Object.entries(Top.fromXml(Top.toXml(value)))).toEqual(Object.entries(value));
  }
  const { constructor: _, ...incomplete } = value;
  expect(sdk.index.Top.validate(incomplete).valid).toBe(false);
});

test("a module's text stays text in code, comments and Markdown", async () => {
  const text = '*/ throw 1; /* `${throw}` "; \\ {{x}} <script> | [a](b) ``` validate1 \u2028 \u202e\n@ts-expect-error';
  const word = text.replace("\n", " ");
  const folder = scratch(
    moduleFiles({
      odd: `description '${text}'; typedef t { description '${text}'; type enumeration { enum '${word}'; } }
       container top { description '${text}';
         leaf e { type t; default '${word}'; units '${text}'; reference '${text}'; }
         leaf p { type string { pattern '"/\\*/\`\\);\\nerrors\\+\\+;' { error-message '${text}'; } } must '. != "*/"'; } }`,
    }),
  );
  writeSdk(join(folder, "sdk"), [folder]);
  expect(typeErrors(folder)).toBe("");
  const { Top } = await import(join(folder, "sdk/odd.ts"));
  const value = { e: word, p: '"/*/`);\nerrors++;' };
  expect(Top.validate(value).valid).toBe(true);
  expect(Top.validate({ e: "validate1" }).valid).toBe(false);
  const read = (name: string) => readFileSync(join(folder, "sdk", name), "utf8");
  expect(JSON.parse(read("schema.json")).properties["odd:top"].description).toBe(text);
  expect(read("odd.md")).not.toMatch(/<script>|[^\\]\[a\]|[^\n\\]```/);
  for (const name of readdirSync(join(folder, "sdk"))) expect(read(name), name).not.toMatch(/[\u2028\u202e]/);
});

test("models that are empty, very wide or odd compile", () => {
  const times = (count: number, text: string) =>
    Array.from({ length: count }, (_, index) => text.replaceAll("#", String(index))).join("\n");
  const odd = `feature f; identity unused;
    container required { ${times(250, "leaf l# { type string; mandatory true; }")} }
    container wide { ${times(1500, "leaf l# { type string; }")} }
    container enums { leaf e { type enumeration { ${times(3000, "enum e#;")} } } }
    container unions { leaf u { type union { ${times(500, 'type string { pattern "#"; }')} } } }
    container valueless {
      leaf e { type enumeration { enum off { if-feature "not f"; } } }
      leaf-list i { type identityref { base unused; } }
      choice caseless;
      choice memberless { case none; }
    }
    choice top { mandatory true; case any { anyxml a; anydata b; } container c { action d; } }`;
  const folder = scratch({ ...moduleFiles({ bare: "" }), ...moduleFiles({ odd: odd }) });
  for (const name of ["bare", "odd"]) writeSdk(join(folder, name), [join(folder, `${name}.yang`)]);
  expect(typeErrors(folder)).toBe("");
});

test("a model with more objects than the heap can hold is refused", () => {
  const groupings = Array.from(
    { length: 16 },
    (_, n) => `grouping g${n + 1} { container a { uses g${n}; } container b { uses g${n}; } }`,
  );
  const files = moduleFiles({ m: `container top { uses g16; } grouping g0; ${groupings.join(" ")}` });
  expect(() => sdkOf(files)).toThrow(/m\.yang:1:\d+: .* limit of 110000; choose the subtrees/);
});

test("descriptions are TSDoc", () => {
  const leaf = 'leaf old { description "How long."; type uint8; units s; default 3; status deprecated; }';
  expect(sdkOf(moduleFiles({ m: `container top { ${leaf} }` })).get("m.ts")).toMatch(
    /\/\*\*\s+\* How long\.[\s*]+Units: s[\s*]+Default: 3[\s*]+@deprecated .*\s+\*\/\s+old\?: number;/,
  );
});

test("the reference has trees, types and URLs", () => {
  const sdk = sdkFiles(compile({ sources: [join(ROOT, "test/fixtures/sdk")] }));
  expect(sdk.get("index.md")).toContain("[shop](shop.md)");
  const page = sdk.get("shop.md");
  expect(page).toContain("+--rw item* [code batch]");
  expect(page).toContain("- `/restconf/data/shop:shop`");
  expect(page).toContain("- `/restconf/operations/shop:close`");
  expect(page).toContain("| `Shop_Item_Box` | `item={code},{batch}/box` |");
  expect(page).toMatch(/\| size \| `Size\$type` \| .*small.*medium.*large/);
});
