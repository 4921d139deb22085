import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { validateIn, XML_ROUTE } from "../../cli/support.js";
import { CLI, scratch } from "../../support/cli.js";

// Permissions do not stop root, who often runs the tests.
vi.mock("node:fs", async (original) => {
  const fs: any = await original();
  const readdirSync = (path, options) => {
    if (/locked\/?$/.test(path)) throw Object.assign(new Error("EACCES"), { code: "EACCES" });
    return fs.readdirSync(path, options);
  };
  return { ...fs, readdirSync };
});

const FILES = { "in/a.xml": XML_ROUTE, "in/locked/b.xml": XML_ROUTE, "in/open/c.xml": XML_ROUTE };

test.each(["in", "in/**/*.xml", "in/**"])(
  "a folder under %s that cannot be read is an error, and the rest is checked",
  async (operand) => {
    const { status, reports, diagnostics } = await validateIn(FILES, operand);
    expect(status).toBe(1);
    expect(Object.fromEntries(reports.map(({ file, valid }) => [file, valid]))).toEqual({
      "in/a.xml": true,
      "in/locked": false,
      "in/open/c.xml": true,
    });
    expect(diagnostics).toMatchObject([{ tag: "unreadable", message: "cannot read the folder: permission denied" }]);
  },
);

test("one that is ignored, or that the glob cannot reach, is no error", async () => {
  expect((await validateIn({ ...FILES, "yangcast.json": '{"ignore": "in/locked"}' }, "in/**/*.xml")).status).toBe(0);
  expect((await validateIn(FILES, "in/*.xml")).status).toBe(0);
});

test("Ctrl-C leaves no copy of a long standard input", async () => {
  const folder = scratch();
  const child = spawn(process.execPath, [CLI, "validate", "-"], { env: { ...process.env, TMPDIR: folder } });
  // The write ends only when the command has read nearly all of it, which is more than it keeps in memory.
  await new Promise((resolve) => child.stdin.write(Buffer.alloc(40 << 20, " "), resolve));
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
  expect(readdirSync(folder)).toEqual([]);
});
