import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CLI, ROOT, scratch, yangcast } from "../support/cli.js";
import { runIn, SHOP, XML_ROUTE } from "./support.js";

test("--version prints the package's version", async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(await runIn({}, ["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
});

test.each([[["--help"]], [["help", "validate"]], [["convert", "--help"]]])("%j shows examples", async (args) => {
  expect(await runIn({}, args)).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:") });
});

test.each([
  [[], "Usage:"],
  [["valdate"], "Did you mean validate?"],
  [["validate"], "name the files or folders"],
  [["validate", "a.xml", "--colour"], "unknown option"],
  [["validate", "a.xml", "--format", "yaml"], "text, json, github, sarif, junit"],
  [["validate", "a.xml", "--max-warnings", "-1"], "whole number"],
  [["validate", "a.xml", "--method", "PUT"], "--method needs --url"],
  [["validate", "a.http", "--method", "PUT"], "--method needs --url"],
  [["validate", "a.xml", "--url", "/rests/data", "--method", "SEND"], "GET, POST, PUT, PATCH"],
  [["validate", "a.xml", "--var", "x"], "name=value"],
  [["validate", "a.xml", "-p", "."], "--yang"],
  [["validate", "a.xml", "b.xml"], "cannot read b.xml: no such file"],
  [["validate", "a.xml", "--yang", "broken.yang"], "broken.yang:1:"],
  [["validate", "a.xml", "--\x1b[2J"], "\\u001b[2J"],
  [["convert", "a.xml"], "--to"],
  [["convert", ".", "--to", "json"], "it is a folder"],
])("%j is wrong use", async (args, message) => {
  const files = { "a.xml": XML_ROUTE, "a.http": "GET /rests/data\n", "broken.yang": "module broken {" };
  const { status, stdout, stderr } = await runIn(files, args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("- is standard input", () => {
  const { status, stdout } = yangcast(["validate", "-", "--format", "json"], { input: XML_ROUTE });
  expect([status, JSON.parse(stdout)]).toEqual([0, [{ file: "-", valid: true, diagnostics: [] }]]);
});

test("a reader that leaves early ends the output quietly", async () => {
  const item = Array.from({ length: 20_000 }, (_, index) => ({ id: 1, size: `s${index}`, price: 1 }));
  const cwd = scratch({ "shop.yang": SHOP, "big.json": JSON.stringify({ "shop:shop": { item } }) });
  const child = spawn(process.execPath, [CLI, "convert", "big.json", "--to", "xml", "--yang", "."], { cwd });
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  child.stdout.once("data", () => child.stdout.destroy());
  const [status] = await once(child, "close");
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

test("validate of one payload loads no package", () => {
  const cwd = scratch({
    "a.xml": XML_ROUTE,
    "list.cjs": 'process.on("exit", () => console.error(Object.keys(require.cache).join()));',
  });
  const { status, stderr } = yangcast(["validate", "a.xml"], { cwd, env: { NODE_OPTIONS: "--require ./list.cjs" } });
  expect(status).toBe(0);
  expect(stderr).toContain("yangcast.cjs");
  expect(stderr).not.toContain("node_modules");
});
