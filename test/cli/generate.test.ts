import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { CLI, scratch } from "../support/cli.js";
import { runInProcess } from "../support/in-process.js";
import { moduleText } from "../support/modules.js";

const first = (leaf = "a") =>
  moduleText("first", `feature f; container top { leaf ${leaf} { if-feature f; type string; } }`);
const second = moduleText("second", "container other;");

function project(files: Record<string, string> = {}) {
  const folder = scratch({ "yang/first.yang": first(), "yang/second.yang": second, ...files });
  const at = (name: string) => join(folder, name);
  const read = (name: string) => readFileSync(at(name), "utf8");
  const snapshot = () => Object.fromEntries(readdirSync(at("out")).map((name) => [name, read(`out/${name}`)]));
  const generate = (...flags: string[]) => runInProcess(["generate", at("yang"), "--out", at("out"), ...flags]);
  return { folder, at, read, snapshot, generate };
}

test("a second run touches nothing, and --check passes even with CRLF line ends", async () => {
  const { at, read, generate } = project();
  expect(await generate()).toMatchObject({ status: 0, stdout: expect.stringContaining("wrote"), stderr: "" });
  const { ino } = statSync(at("out/model.ts"));
  expect((await generate()).stdout).toContain("up to date");
  expect(statSync(at("out/model.ts")).ino).toBe(ino);
  writeFileSync(at("out/index.ts"), read("out/index.ts").replaceAll("\n", "\r\n"));
  expect((await generate("--check")).status).toBe(0);
});

test("--check names stale, missing and left-over files, and writes nothing", async () => {
  const { at, snapshot, generate } = project();
  expect((await generate("--check")).status).toBe(1);
  expect(existsSync(at("out"))).toBe(false);
  await generate();
  writeFileSync(at("yang/first.yang"), first("b"));
  rmSync(at("yang/second.yang"));
  rmSync(at("out/paths.ts"));
  const before = snapshot();
  const { status, stdout } = await generate("--check");
  expect(status).toBe(1);
  expect(stdout).toContain(`stale: ${at("out/first.ts")}\n`);
  expect(stdout).toContain(`missing: ${at("out/paths.ts")}\n`);
  expect(stdout).toContain(`left over: ${at("out/second.ts")}\n`);
  expect(snapshot()).toEqual(before);
});

test("only what an earlier run wrote is removed", async () => {
  const { at, read, snapshot, generate } = project({ "out/mine.ts": "mine" });
  await generate();
  const generated = read("out/second.ts");
  writeFileSync(at("out/copy.ts"), generated);
  writeFileSync(at("outside.ts"), generated);
  writeFileSync(at("out/second.md"), "now my notes");
  const listed = `"files": ["mine.ts", "../outside.ts", ${JSON.stringify(at("outside.ts"))},`;
  writeFileSync(at("out/yangcast-manifest.json"), read("out/yangcast-manifest.json").replace('"files": [', listed));
  rmSync(at("yang/second.yang"));
  expect((await generate()).stdout).toContain("removed second.ts\n");
  expect(snapshot()).toMatchObject({ "mine.ts": "mine", "copy.ts": generated, "second.md": "now my notes" });
  expect([existsSync(at("out/second.ts")), existsSync(at("outside.ts"))]).toEqual([false, true]);
});

test("a hand edit of a generated file is undone", async () => {
  const { at, snapshot, generate } = project();
  await generate();
  const before = snapshot();
  writeFileSync(at("out/first.ts"), "edited");
  await generate();
  expect(snapshot()).toEqual(before);
});

test("a user's file, folder or link in the way stops the run before it writes", async () => {
  const { at, read, generate } = project({ "out/index.ts": "mine", "target.ts": "target" });
  mkdirSync(at("out/first.ts"));
  symlinkSync(at("target.ts"), at("out/model.ts"));
  const { status, stderr } = await generate();
  expect(status).toBe(2);
  expect(stderr).toMatch(/will not overwrite .*first\.ts, .*index\.ts, .*model\.ts/);
  expect(readdirSync(at("out")).sort()).toEqual(["first.ts", "index.ts", "model.ts"]);
  expect([read("out/index.ts"), read("target.ts")]).toEqual(["mine", "target"]);
});

test("a model error gives its place, and leaves the old output whole", async () => {
  const { at, snapshot, generate } = project();
  await generate();
  const before = snapshot();
  writeFileSync(at("yang/first.yang"), first().replace("string", "strng"));
  const { status, stderr } = await generate();
  expect(status).toBe(2);
  expect(stderr).toMatch(/first\.yang:1:\d+: .*strng/);
  expect(snapshot()).toEqual(before);
});

test("wrong use is exit 2", async () => {
  const { generate } = project({ out: "a file" });
  expect(await generate()).toMatchObject({ status: 2, stderr: expect.stringContaining("is not a folder") });
  expect((await generate("--check", "--watch")).status).toBe(2);
});

test("a form that changes how data is checked has a warning of its own", async () => {
  const { generate } = project({
    "yang/second.yang": moduleText("second", "leaf a { type string { pattern 'a)'; } }"),
  });
  expect((await generate()).stderr).toMatch(/second.yang:1:\d+: warning: the pattern does not compile.*not checked\n$/);
});

test("slips are counted in the user's modules, and not in the bundled ones that they import", async () => {
  const { generate } = project({
    "yang/second.yang": moduleText(
      "second",
      "import bgp-message { prefix m; } container c { uses m:common-attributes; } list own { leaf x { type string; } }",
    ),
  });
  expect(await generate("-p", "@bundled")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/: lists without a key \(1\)\n$/),
  });
});

test("-p, --features and --strict reach the compiler", async () => {
  const { at, read, generate } = project({
    "lib/lib.yang": moduleText("lib", "grouping g { list keyless { leaf x { type string; } } }"),
    "yang/second.yang": moduleText("second", "import lib { prefix l; } uses l:g;"),
  });
  expect((await generate()).status).toBe(2);
  expect(await generate("-p", at("lib"))).toMatchObject({
    status: 0,
    stderr: "warning: the modules have slips, which --strict lists and refuses: lists without a key (1)\n",
  });
  expect(read("out/first.ts")).toContain("a?: string");
  await generate("-p", at("lib"), "--features", "first:");
  expect(read("out/first.ts")).not.toContain("a?: string");
  expect((await generate("-p", at("lib"), "--strict")).status).toBe(2);
});

test("the project file names the sources and the output folder", async () => {
  const { at } = project({ "yangcast.json": JSON.stringify({ sources: ["yang/second.yang"], out: "src/sdk" }) });
  expect((await runInProcess(["generate", "--config", at("yangcast.json")])).status).toBe(0);
  expect([existsSync(at("src/sdk/second.ts")), existsSync(at("src/sdk/first.ts"))]).toEqual([true, false]);
});

test("--path takes subtrees, and says where a wrong one goes astray", async () => {
  const { at, generate } = project();
  expect((await generate("--path", "/first:top")).status).toBe(0);
  expect([existsSync(at("out/first.ts")), existsSync(at("out/second.ts"))]).toEqual([true, false]);
  expect(await generate("--path", "/first:top", "--path", "/second:othre")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--path: .*did you mean "second:other"/),
  });
});

test("Ctrl-C while the files are staged leaves a whole SDK and no temporary file", async () => {
  const { folder, at, snapshot, generate } = project({
    "interrupt.cjs": `const fs = require("node:fs"), { renameSync } = fs;
      fs.renameSync = (...names) => (process.kill(process.pid, "SIGINT"), renameSync(...names));`,
  });
  const args = ["--require", at("interrupt.cjs"), CLI, "generate", "--out", "out"];
  expect(spawnSync(process.execPath, args, { cwd: folder }).signal).toBe("SIGINT");
  expect(Object.keys(snapshot()).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  expect((await generate("--check")).status).toBe(0);
});

test("--watch follows saves with the default folders, and survives a broken edit", async () => {
  const { folder, at, read } = project();
  const child = spawn(process.execPath, [CLI, "generate", "--watch"], { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  let stderr = "";
  child.stderr.on("data", (chunk) => (stderr += chunk));
  const until = (assertion: () => void) => vi.waitFor(assertion, { timeout: 60_000 });

  await until(() => expect(read("generated/first.ts")).toContain("a?: string"));
  writeFileSync(at("yang/first.yang"), "module first {");
  await until(() => expect(stderr).toMatch(/first\.yang:1:\d+/));
  expect(read("generated/first.ts")).toContain("a?: string");
  writeFileSync(at("yang/saving.tmp"), first("b"));
  renameSync(at("yang/saving.tmp"), at("yang/first.yang"));
  await until(() => expect(read("generated/first.ts")).toContain("b?: string"));
  child.kill("SIGTERM");
  expect(await once(child, "exit")).toEqual([0, null]);
});

test("--watch goes on when the folder is replaced", async () => {
  const { folder, at, read } = project();
  const child = spawn(process.execPath, [CLI, "generate", "--watch"], { cwd: folder });
  onTestFinished(() => void child.kill("SIGKILL"));
  const until = (leaf: string) =>
    vi.waitFor(() => expect(read("generated/first.ts")).toContain(`${leaf}?: string`), { timeout: 60_000 });

  await until("a");
  const replacements = {
    b: () => rmSync(at("yang"), { recursive: true }),
    c: () => renameSync(at("yang"), at("yang.old")),
  };
  for (const [leaf, takeAway] of Object.entries(replacements)) {
    takeAway();
    mkdirSync(at("yang"));
    writeFileSync(at("yang/first.yang"), first(leaf));
    await until(leaf);
  }
  writeFileSync(at("yang/first.yang"), first("d"));
  await until("d");
});
