import { describe, expect, test } from "vitest";
import { positionOf, runIn, SHOP, utf16, validateIn } from "../cli/support.js";
import { moduleFiles } from "../support/modules.js";

const MODEL = {
  "shop.yang": SHOP,
  ...moduleFiles({
    m: `container top {
      leaf text { type string; } leaf small { type uint16; } leaf wide { type uint64; } leaf flag { type boolean; }
      leaf rate { type decimal64 { fraction-digits 2; } } leaf mark { type empty; } leaf blob { type binary; }
      leaf mode { type enumeration { enum on; enum null; } } leaf either { type union { type string; type uint8; } }
      leaf-list names { type string; } container box { presence "p"; }
    }`,
  }),
};
const YAML = "# The shop\n---\nshop:shop:\n  item:\n    - id: 7\n      size: é\n      price: 3\n";
const DATA = { "shop:shop": { item: [{ id: 7, size: "é", price: 3 }] } };

const check = (text, ...flags) => validateIn({ ...MODEL, "a.yaml": text }, "a.yaml", "--yang", ".", ...flags);
const convert = (text, name = "a.yaml", ...flags) =>
  runIn({ ...MODEL, [name]: text }, ["convert", name, "--to", "json", "--yang", ".", ...flags]);

test.each([
  ["as it is", YAML, "a.yml"],
  ["under any name", YAML, "vars"],
  ["with a byte-order mark", `\ufeff${YAML}`, "a.yaml"],
  ["in UTF-16 with CRLF", utf16(YAML.replaceAll("\n", "\r\n")), "a.yaml"],
  ["with CR", YAML.replaceAll("\n", "\r"), "a.yaml"],
  ["with a directive, an end mark and an empty document", `%YAML 1.1\n${YAML}...\n---\n`, "a.yaml"],
  ["in flow style", "{shop:shop: {item: [{id: 7, size: é, price: 3}]}}", "a.yaml"],
])("YAML %s gives the data", async (_, text, name) => {
  const { stdout, stderr } = await convert(text, name, "--strict");
  expect([stderr, JSON.parse(stdout)]).toEqual(["", DATA]);
});

describe("a scalar is typed by the model", () => {
  test.each([
    ["text: 12", "12"],
    ["text: true", "true"],
    ["text: 2026-01-10", "2026-01-10"],
    ["text: 00:11:22:33:44:55", "00:11:22:33:44:55"],
    ["text: 64500:100", "64500:100"],
    ['text: "010"', "010"],
    ["text: !!str no", "no"],
    ["text: |\n    a\n    b", "a\nb\n"],
    ["small: 0x10", 16],
    ["wide: 18446744073709551615", "18446744073709551615"],
    ["rate: 1.10", "1.1"],
    ["flag: True", true],
    ["mark:", [null]],
    ["mark: [null]", [null]],
    ["box:", {}],
    ["either: 12", 12],
    ["names: [1, 2.5]", ["1", "2.5"]],
    ["blob: !!binary |\n    AAAA\n    ZA==", "AAAAZA=="],
  ])("%j", async (line, value) => {
    const { stdout, stderr } = await convert(`m:top:\n  ${line}\n`);
    expect([stderr, Object.values(JSON.parse(stdout)["m:top"])]).toEqual(["", [value]]);
  });

  test.each([
    ["text: 65000:10", "65000:10", /YAML 1.1.* makes it 3900010; put it in quotes/],
    ["text: 1.10", "1.10", /YAML 1.2 makes it 1.1;/],
    ["text: no", "no", /makes it false/],
    ["text: 0x10", "0x10", /makes it 16/],
    ["mode: on", "on", /makes it true/],
    ["mode: null", "null", /makes it null/],
    ["small: 010", 10, /makes it 8; write 10/],
    ["flag: yes", true, /YAML 1.2 makes it text; write true/],
  ])("%j, with a warning that tools change it", async (line, value, warning) => {
    const { stdout, stderr } = await convert(`m:top:\n  ${line}\n`);
    expect(Object.values(JSON.parse(stdout)["m:top"])).toEqual([value]);
    expect(stderr).toMatch(/^a\.yaml:2:\d+: warning: /);
    expect(stderr).toMatch(warning);
  });

  test.each(["small: 1.5", "small: 70000", "small: .inf", "flag: 1", "text:", "wide: -1"])(
    "and %j is one error",
    async (line) => {
      expect((await check(`m:top:\n  ${line}\n`)).diagnostics).toMatchObject([
        { severity: "error", line: 2, column: 3 },
      ]);
    },
  );
});

test("anchors and merge keys are expanded, and an error is shown where it is written", async () => {
  const text = "shop:item:\n  - &first {id: 1, size: m, price: 3}\n  - <<: *first\n    id: 2\n";
  expect(JSON.parse((await convert(text)).stdout)["shop:item"][1]).toEqual({ id: 2, size: "m", price: 3 });
  const bad = text.replace("3", "x");
  expect((await check(bad)).diagnostics).toMatchObject([positionOf(bad, "price"), positionOf(bad, "price")]);
});

test("each document of a file is checked, and convert takes only one", async () => {
  const text = YAML + YAML.replace("price", "prize") + YAML.replace("7", "300");
  const { diagnostics } = await check(text);
  expect(diagnostics).toContainEqual(expect.objectContaining({ suggestion: "price", ...positionOf(text, "prize") }));
  expect(diagnostics.at(-1)).toMatchObject({ value: "300", ...positionOf(text, "id: 300") });
  expect(await convert(YAML + YAML)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("2 YAML documents"),
  });
});

const laughs = Array.from({ length: 30 }, (_, n) => `  a${n + 1}: &a${n + 1} {<<: [*a${n}, *a${n}]}\n`).join("");

test.each([
  ["a tab", "m:top:\n\ttext: a", 2, /not valid YAML: tabs/],
  ["a key that is written twice", "m:top:\n  text: a\n  text: b", 3, /twice|duplicate/i],
  ["an alias with no anchor", "m:top:\n  text: *a", 2, /no anchor "a"/],
  ["an alias that holds itself", "m:top: &a\n  box: *a", 2, /holds itself/],
  ["aliases that multiply", `m:top:\n  a0: &a0 {b: 1}\n${laughs}`, expect.any(Number), /too much data/],
  ["a no-break space", "m:top:\n  text:\u00a0a\n  small: 1", 2, /no-break space/],
  ["a Markdown fence", "```yaml\nm:top:\n```", 1, /Markdown fence/],
  ["a list at the top", "- a", 1, /is a mapping/],
  ["no data", "# none\n", 1, /empty/],
  ["a template's loop", "m:top:\n{% for a in b %}\n  text: a\n{% endfor %}", 2, /unrendered.*template/],
  ["a template's value", "m:top:\n  small: {{ a }}", 2, /unrendered.*template/],
  ["a template's quoted value", 'm:top:\n  small: "{{ a }}"', 2, /unrendered.*template/],
])("%s is one error that names the cause", async (_, text, line, cause) => {
  expect((await check(text)).diagnostics).toMatchObject([
    { severity: "error", line, message: expect.stringMatching(cause) },
  ]);
});

test("a value that a tag hides is not checked, and not converted", async () => {
  const text = "m:top:\n  small: !vault |\n    $ANSIBLE_VAULT;1.1\n";
  expect((await check(text)).reports).toMatchObject([{ valid: true, unchecked: 1 }]);
  expect(await convert(text)).toMatchObject({ status: 1, stdout: "" });
});

test("a URL and variables apply", async () => {
  const text = "item:\n  - {id: {{id}}, size: 12, price: 3}\n";
  const flags = ["--url", "/rests/data/shop:shop/item=1,12", "--method", "PUT", "--var"];
  expect((await check(text, ...flags, "id=1")).status).toBe(0);
  expect((await check(text, ...flags, "id=2")).diagnostics).toContainEqual(
    expect.objectContaining({ value: "2", ...positionOf(text, "id:") }),
  );
});

test("in a folder, only a file whose top member is a node of the model counts", async () => {
  const files = {
    "ci.yml": "name: CI\n",
    "host.yaml": "shop:\n  a: 1\n",
    "other.yaml": "docker:build:\n  a: 1\n",
    "broken.yaml": "a: [",
    "entry.yaml": "shop:item: [{id: 300}]",
    "good.yaml": YAML,
  };
  const result = await validateIn({ ...MODEL, ...files }, ".", "--yang", ".");
  expect(result.reports).toMatchObject([
    { file: "entry.yaml", valid: false },
    { file: "good.yaml", valid: true },
  ]);
});

test("a YANG Patch's envelope is typed too", async () => {
  const edit = "{edit-id: 1, operation: merge, target: /m:top, value: {m:top: {text: 12}}}";
  const text = `ietf-yang-patch:yang-patch:\n  patch-id: 1\n  edit: [${edit}]\n`;
  expect(await check(text, "--url", "/rests/data", "--method", "PATCH")).toMatchObject({ status: 0, diagnostics: [] });
});

test("a template that is valid as it is written is counted as not checked", async () => {
  const text = 'm:top:\n  text: "{{ name }}"\n';
  expect((await check(text)).reports).toMatchObject([
    { valid: true, unchecked: 1, diagnostics: [positionOf(text, "{{")] },
  ]);
  expect((await check(text, "--var", "other=a")).reports).toMatchObject([{ unchecked: 1 }]);
  expect((await check(text, "--var", "name=a")).diagnostics).toEqual([]);
});
