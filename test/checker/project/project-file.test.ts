import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { describe, expect, test } from "vitest";
import { loadConfig } from "../../../checker/project/config.js";
import { runIn, SHOP, utf16, validateIn, XML_ROUTE } from "../../cli/support.js";
import { ROOT, scratch } from "../../support/cli.js";

const schema = JSON.parse(readFileSync(join(ROOT, "yangcast.schema.json"), "utf8"));
const fitsSchema = new Ajv().compile(schema);
const item = (id) => `{"shop:item":[{"id":${id},"size":"m","price":3}]}`;

const SETTINGS = {
  $schema: "./node_modules/yangcast/yangcast.schema.json",
  sources: "model",
  searchPaths: ["@bundled"],
  features: [],
  strict: false,
  out: "sdk",
  payloads: [
    { files: "items/*.json", url: "/restconf/data/shop:shop/item={{id}},m", method: "PUT", type: "config" },
    { files: ["./items/", "other"] },
  ],
  ignore: ["**/draft*"],
  variables: { id: 1 },
};
const PROJECT = {
  "app/yangcast.json": JSON.stringify(SETTINGS),
  "app/model/shop.yang": SHOP,
  "app/items/1.json": item(1),
  "app/items/2.json": item(2),
  "app/items/draft.json": "{",
  "app/other/3.json": item(3),
};
const results = ({ reports }) => Object.fromEntries(reports.map(({ file, valid }) => [file, valid]));

describe("a project", () => {
  test("needs no flags to be generated and validated", async () => {
    const folder = join(scratch(PROJECT), "app");
    expect((await runIn(folder, ["generate"])).status).toBe(0);
    expect(existsSync(join(folder, "sdk/shop.ts"))).toBe(true);
    const result = await validateIn(folder);
    expect(results(result)).toEqual({ "items/1.json": true, "items/2.json": false, "other/3.json": true });
    expect(result.diagnostics).toMatchObject([
      { message: expect.stringContaining('"2" in the body but "1" in the URL') },
    ]);
  });

  test("is found from a folder inside it", async () => {
    const result = await validateIn(join(scratch(PROJECT), "app/other"));
    expect(results(result)).toEqual({ "../items/1.json": true, "../items/2.json": false, "3.json": true });
  });

  test("governs its own files only", async () => {
    expect(results(await validateIn({ ...PROJECT, "route.xml": XML_ROUTE }, "."))).toEqual({
      "app/items/1.json": true,
      "app/items/2.json": false,
      "app/other/3.json": true,
      "route.xml": true,
    });
  });

  test("gives way to flags", async () => {
    expect((await validateIn(PROJECT, "app/items/2.json", "--var", "id=2")).status).toBe(0);
    expect((await validateIn(PROJECT, "app/items/2.json", "--url", "/restconf/data/shop:shop")).status).toBe(0);
  });

  test("can be named, and may be saved as UTF-16 with comments", async () => {
    const files = { "shop.yang": SHOP, "ci/p.json": utf16('// CI\r\n{"sources": ["../shop.yang"],}'), a: item(1) };
    expect((await validateIn(files, "a", "--config", "ci/p.json")).status).toBe(0);
    expect(await validateIn(files, "a", "--config", "no.json")).toMatchObject({ status: 2 });
  });
});

test("the schema and the reader take the same settings", async () => {
  const all = {
    ...SETTINGS,
    exclude: "old-*",
    yangLibrary: "library.xml",
    paths: "/shop:shop",
    waivers: [{ tag: "t", path: "/a", files: "b", severity: "off", reason: "r" }],
    allowUnknown: "nodes",
    devices: { "pe*": { sources: "pe", searchPaths: "p", features: [], exclude: "x", yangLibrary: "l" } },
  };
  expect(Object.keys(all).sort()).toEqual(Object.keys(schema.properties).sort());
  expect(fitsSchema(all)).toBe(true);
  const folder = scratch({ "yangcast.json": JSON.stringify(all) });
  const config = await loadConfig(join(folder, "yangcast.json"));
  expect(Object.keys(config!)).toEqual(["file", "folder", ...Object.keys(all)]);
  expect(config).toMatchObject({ exclude: ["old-*"], yangLibrary: join(folder, "library.xml") });
});

test.each([
  ["[]", "1:1: the file must be an object"],
  ['{\n  "source": []\n}', '2:3: unknown setting "source"; did you mean "sources"?'],
  ['{"__proto__": {}}', '1:2: unknown setting "__proto__"'],
  ['{"sources": [1]}', '1:14: an entry of "sources" must be a string'],
  ['{"out": ""}', '1:9: "out" must be a string that is not empty'],
  ['{"strict": "yes"}', '1:12: "strict" must be true or false'],
  ['{"payloads": [{}]}', '1:15: an entry of "payloads" needs "files"'],
  ['{"payloads": [{"files": "a", "method": "PUT"}]}', '1:15: "method" needs "url"'],
  ['{"payloads": [{"files": "a", "type": "state"}]}', '1:38: "type" must be one of config, data'],
  ['{"waivers": [{"files": "a"}]}', '1:14: an entry of "waivers" needs "tag" or "path"'],
  ['{"waivers": [{"tag": "malformed-message"}]}', '1:22: "malformed-message" cannot be waived'],
  ['{"waivers": [{"path": "a/b"}]}', '1:23: "path" must be a data path'],
  ['{"devices": {"pe1": {}}}', '1:21: the device "pe1" needs "sources"'],
  ['{"variables": {"a": null}}', '1:21: "a" must be a string'],
])("both refuse %s", async (text, message) => {
  expect(fitsSchema(JSON.parse(text))).toBe(false);
  const result = await validateIn({ "yangcast.json": text });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(`yangcast.json:${message}`) });
});

test.each([
  ['{"out": "a"\n "strict": true}', "2:2: not valid JSON: comma expected"],
  ["{“out”: 1}", "1:2: not valid JSON: unexpected text; names and strings need straight double quotes"],
  ['{"out": "a", "out": "b"}', '1:2: "out" is set twice'],
  [Buffer.from('{"out": "é"}', "latin1"), "1:10: byte 0xe9 is not UTF-8"],
])("the reader refuses %s", async (text, message) => {
  expect((await validateIn({ "yangcast.json": text })).stderr).toContain(`yangcast.json:${message}`);
});
