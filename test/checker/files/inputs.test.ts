import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Progress } from "../../../cli/progress.js";
import { BAD_XML_ROUTE, JSON_ROUTE, runIn, utf16, validateIn, XML_ROUTE } from "../../cli/support.js";
import { scratch } from "../../support/cli.js";

const OTHER_FILES = {
  "package.json": '{ "name": "x" }',
  "tsconfig.build.json": "// settings\n{}",
  "README.md": "<p>POST /rests/data/x</p>",
  "notes.txt": "nothing here",
  LICENSE: "",
  "a.yang": "module a {}",
  "logo.png": new Uint8Array([0x89, 0x50, 0x4e, 0x47, 0, 0]),
  "page.txt": "<!DOCTYPE html><html></html>",
  "route.schema.json": '{ "$schema": "http://json-schema.org/draft-07/schema#" }',
  "lab.json": '{ "name": "lab", "values": [], "_postman_variable_scope": "environment" }',
  "results.xml": '<?xml version="1.0"?>\n<testsuites/>',
};
const UNSEEN_FILES = {
  "node_modules/x/a.xml": "<",
  ".cache/a.xml": "<",
  "sdk/yangcast-manifest.json": "{}",
  "sdk/a.json": "{",
};

describe("a folder", () => {
  test("is searched by content, whatever the names", async () => {
    const payloads = { "b.xml": JSON_ROUTE, "deep/er/route": XML_ROUTE, "y.md": XML_ROUTE, "z.txt": utf16(JSON_ROUTE) };
    const { status, files, stderr } = await validateIn({ ...OTHER_FILES, ...UNSEEN_FILES, ...payloads }, ".");
    expect({ status, files }).toEqual({ status: 0, files: Object.keys(payloads) });
    expect(stderr).toBe("Checked 4 files: 4 valid; 0 errors, 0 warnings. Skipped 11 other files.\n");
  });

  test.each([
    ["empty.json", ""],
    ["prose.xml", "Request body:\n<mvpn-route/>"],
    ["misspelt.json", '{ "mvpn-rout": [] }'],
    ["hinted.json", '{ "$schema": "./schema.json", "bgp-rib:application-rib": 1 }'],
    ["cut", XML_ROUTE.slice(0, 200)],
    ["curly.txt", "{ “mvpn-route”: [] }"],
    ["doctype", `<!DOCTYPE a [<!ENTITY b "c">]>${XML_ROUTE}`],
  ])("does not hide the broken payload %s", async (name, content) => {
    const { status, reports } = await validateIn({ "a.xml": XML_ROUTE, [name]: content }, ".");
    expect(status).toBe(1);
    expect(reports.map(({ file, valid }) => [file, valid])).toEqual([
      ["a.xml", true],
      [name, false],
    ]);
  });

  test("may have a loop of links, and a link that leads nowhere is reported", async () => {
    const folder = scratch({ "in/a.xml": XML_ROUTE });
    symlinkSync("..", join(folder, "in/up"));
    symlinkSync("gone", join(folder, "in/b.xml"));
    const { files, diagnostics } = await validateIn(folder, ".");
    expect(files).toEqual(["in/a.xml", "in/b.xml"]);
    expect(diagnostics).toMatchObject([{ tag: "unreadable", line: 1, column: 1 }]);
  });
});

test("globs are expanded, and each file is checked once, in the order given", async () => {
  const files = { "a/1.xml": XML_ROUTE, "a/b/2.xml": XML_ROUTE, "a/3.json": JSON_ROUTE, "[x].xml": XML_ROUTE };
  const result = await validateIn(files, "[x].xml", "a/**/*.xml", "./a/1.xml");
  expect(result.files).toEqual(["[x].xml", "a/1.xml", "a/b/2.xml"]);
});

test("a file that is named is checked whatever it holds", async () => {
  expect(await validateIn(OTHER_FILES, "notes.txt")).toMatchObject({ status: 1, files: ["notes.txt"] });
});

test.each([
  [["."], "no payload found in ."],
  [["*.md"], "no payload found"],
  [["*.xlm"], "no file matches *.xlm"],
])("diagnostic no payload in %j is an error", async (operands, message) => {
  expect(await validateIn(OTHER_FILES, ...operands)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test("the summary counts files and diagnostics", async () => {
  const { status, stdout } = await runIn({ a: XML_ROUTE, b: BAD_XML_ROUTE }, ["validate", "."]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/\nChecked 2 files: 1 valid, 1 invalid; 1 error, 0 warnings\.\n$/);
});

test("--max-warnings fails a run whose files are valid", async () => {
  const files = { "a.xml": XML_ROUTE.replace("232.1.1.7", "10.1.1.7") };
  expect(await validateIn(files, ".")).toMatchObject({ status: 0, diagnostics: [{ severity: "warning" }] });
  expect((await validateIn(files, ".", "--max-warnings", "1")).status).toBe(0);
  expect(await validateIn(files, ".", "--max-warnings", "0")).toMatchObject({
    status: 1,
    reports: [{ valid: true }],
    stderr: expect.stringContaining("1 warning, and --max-warnings allows 0"),
  });
});

describe("progress", () => {
  function shown(isTTY, size) {
    const writes: string[] = [];
    const progress = new Progress({ isTTY, write: (text) => writes.push(text) }, () => now);
    progress.start({ file: "a.xml", size }, 2);
    now += 1000;
    progress.start({ file: "b\x1b.xml", size: 10 }, 2);
    progress.clear();
    return writes.map((text) => text.replace("\r\x1b[K", ""));
  }
  let now = 0;

  test("appears once a run is long, and is cleared", () => {
    expect(shown(true, 10)).toEqual(["Checking 2 of 2: b\\u001b.xml", ""]);
  });

  test("appears at once for a large file", () => {
    expect(shown(true, 75e6)[0]).toBe("Checking 1 of 2 (75 MB): a.xml");
  });

  test("is for terminals only", () => {
    expect(shown(false, 75e6)).toEqual([]);
  });
});
