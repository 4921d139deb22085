// Each case.json has a command line, its right exit code, and patterns for its output.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { scratch, yangcast } from "../support/cli.js";
import { conformancePath } from "../support/conformance.js";

const filesUnder = (folder) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((file) => statSync(join(folder, file)).isFile());

describe.each(["models", "payloads", "wire"])("cases/%s", (kind) => {
  const root = conformancePath("cases", kind);
  const cases = filesUnder(root).filter((file) => basename(file) === "case.json");

  test.each(cases.map(dirname))("%s", (name) => {
    const read = (file) => readFileSync(join(root, name, file));
    const wanted = JSON.parse(read("case.json").toString());
    const cwd = scratch(Object.fromEntries(filesUnder(join(root, name)).map((file) => [file, read(file)])));
    const { status, stdout, stderr } = yangcast(wanted.args, { cwd });
    expect(status, stdout + stderr).toBe(wanted.exit);
    expect(stdout).toMatch(new RegExp(wanted.stdout ?? ""));
    expect(stderr).toMatch(new RegExp(wanted.stderr ?? ""));
  });
});
