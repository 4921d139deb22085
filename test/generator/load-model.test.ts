import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { type LoadedModel, type LoadOptions, loadModel } from "../../generator/load-model.js";
import { readPayload } from "../../runtime/yang/payloads.js";
import { CLI, scratch, yangcast } from "../support/cli.js";
import { moduleText } from "../support/modules.js";

const leafOf = (type: string) => moduleText("m", `import lib { prefix l; } container c { leaf a { type ${type}; } }`);
const errorsOf = ({ model }: LoadedModel, payload: object | string) =>
  readPayload(model, typeof payload === "string" ? payload : JSON.stringify(payload))
    .diagnostics.filter(({ severity }) => severity === "error")
    .map(({ message }) => message);

function project(files: Record<string, string>) {
  const folder = scratch(files);
  const at = (path: string) => join(folder, path);
  async function load(options: Partial<LoadOptions> = {}) {
    let wasCompiled = false;
    const loaded = await loadModel({
      sources: [at("yang")],
      cache: at("cache"),
      onProgress: () => (wasCompiled = true),
      ...options,
    });
    return { ...loaded, wasCompiled };
  }
  return { at, load, entries: () => readdirSync(at("cache")).map((name) => at(`cache/${name}`)) };
}

describe("the cache", () => {
  const FILES = { "yang/m.yang": leafOf("l:t"), "yang/sub/lib.yang": moduleText("lib", "typedef t { type uint8; }") };
  const NUMBER = { "m:c": { a: 1 } };

  test("serves the same options again, even after the files were written anew", async () => {
    const { at, load } = project(FILES);
    expect((await load()).wasCompiled).toBe(true);
    writeFileSync(at("yang/m.yang"), FILES["yang/m.yang"]);
    writeFileSync(at("yang/payload.json"), "{}");
    const again = await load();
    expect([again.wasCompiled, errorsOf(again, NUMBER)]).toEqual([false, []]);
    expect((await load({ strict: true })).wasCompiled).toBe(true);
    expect((await load({ cache: false })).wasCompiled).toBe(true);
  });

  test.each<[string, (at: (path: string) => string) => void]>([
    [
      "an import that changes but keeps its size and time",
      (at) => {
        const { atime, mtime } = statSync(at("yang/sub/lib.yang"));
        writeFileSync(at("yang/sub/lib.yang"), moduleText("lib", "typedef t { type empty; }"));
        utimesSync(at("yang/sub/lib.yang"), atime, mtime);
      },
    ],
    [
      "a new file that an import prefers",
      (at) => writeFileSync(at("yang/lib.yang"), moduleText("lib", "typedef t { type empty; }")),
    ],
    [
      "a source that is replaced",
      (at) => {
        writeFileSync(at("new"), leafOf("empty"));
        renameSync(at("new"), at("yang/m.yang"));
      },
    ],
  ])("notices %s", async (_, change) => {
    const { at, load } = project(FILES);
    // Older files are known by their stamps.
    await pause(60);
    await load();
    change(at);
    expect(errorsOf(await load(), NUMBER)).toHaveLength(1);
  });

  test("notices a search path that is gone", async () => {
    const { at, load } = project({ ...FILES, "lib/x.txt": "" });
    await load({ searchPaths: [at("lib")] });
    rmSync(at("lib"), { recursive: true });
    await expect(load({ searchPaths: [at("lib")] })).rejects.toThrow("no such file");
  });

  test.each<[string, (bytes: Buffer) => Buffer | string]>([
    ["empty", () => ""],
    ["cut short", (bytes) => bytes.subarray(0, -20)],
    ["changed", (bytes) => bytes.toString().replace('"uint8"', '"empty"')],
  ])("an entry that is %s is made anew", async (_, damage) => {
    const { load, entries } = project(FILES);
    await load();
    for (const entry of entries()) writeFileSync(entry, damage(readFileSync(entry)));
    const loaded = await load();
    expect([loaded.wasCompiled, errorsOf(loaded, NUMBER), (await load()).wasCompiled]).toEqual([true, [], false]);
  });

  test("a folder that cannot be written fails nothing", async () => {
    const { at, load } = project(FILES);
    expect(errorsOf(await load({ cache: at("yang/m.yang/cache") }), NUMBER)).toEqual([]);
  });

  test("gives the same results, for roots at any depth and for long lists", async () => {
    const body = `feature f; grouping g { list item { key k; leaf k { type uint16; } leaf off { if-feature f; type empty; } } }
      container a { uses g; } container b { config false; container deep { uses g; } } container other { leaf x { type empty; } }`;
    const { load, entries } = project({ "yang/m.yang": moduleText("m", body) });
    const item = Array.from({ length: 3000 }, (_, k) => ({ k: k === 2900 ? "x" : k }));
    const payloads = [
      { "m:a": { item } },
      { "m:item": [{ k: 1, off: [null] }] },
      { "m:deep": { item: [{}] } },
      { "m:off": [null] },
      { "m:itme": [] },
    ];
    const results = [];
    for (const cache of [{ cache: false }, {}, {}]) {
      const loaded = await load({ ...cache, features: ["m:"], largeInput: true });
      results.push(payloads.map((payload) => errorsOf(loaded, payload)));
    }
    expect(results[0].map((errors) => errors.length)).toEqual([1, 1, 1, 1, 1]);
    expect(results[0][1][0]).toContain('the feature "m:f" is off');
    expect(results.slice(1)).toEqual([results[0], results[0]]);
    // The model, and the validator of the list.
    expect(entries()).toHaveLength(2);
  });

  test("a module from a pipe is never taken from it", () => {
    const { at } = project({ "a.json": JSON.stringify(NUMBER) });
    const script = `printf %s "$1" | "$0" "$2" validate "$3" --yang /dev/stdin`;
    const run = (type: string) => {
      const module = moduleText("m", `container c { leaf a { type ${type}; } }`);
      return spawnSync("sh", ["-c", script, process.execPath, module, CLI, at("a.json")]).status;
    };
    expect([run("uint8"), run("empty")]).toEqual([0, 1]);
  });

  test("the command keeps it in YANGCAST_CACHE_DIR, and a warm run loads neither yang-js nor ajv", () => {
    const spy = 'process.on("exit", () => console.error(/yang-js|ajv/.test(Object.keys(require.cache))));';
    const { at, entries } = project({ ...FILES, "a.json": JSON.stringify(NUMBER), "spy.cjs": spy });
    const env = { YANGCAST_CACHE_DIR: at("cache"), NODE_OPTIONS: `--require ${at("spy.cjs")}` };
    const run = (...flags: string[]) => yangcast(["validate", at("a.json"), "--yang", at("yang"), ...flags], { env });
    expect([run(), run(), run("--no-cache")].map(({ status, stderr }) => `${status} ${stderr}`)).toEqual([
      "0 true\n",
      "0 false\n",
      "0 true\n",
    ]);
    expect(entries()).toHaveLength(1);
  });
});

describe("modules that are not loaded", () => {
  const FILES = {
    "yang/top.yang": moduleText("top", "identity kind; leaf kind { type identityref { base kind; } }"),
    "yang/a/shelf.yang": moduleText("shelf", "container shelf;"),
    "yang/b/kinds.yang": moduleText("kinds", "import top { prefix t; } identity glass { base t:kind; }"),
    "yang/b/bad.yang": moduleText("bad", "leaf x { type nosuch; }"),
  };

  test.each(['{"shelf:shelf":{}}', '<shelf xmlns="urn:shelf"/>', '{"top:kind":"kinds:glass"}'])(
    "%s gets its module from a subfolder",
    async (payload) => {
      const loaded = await project(FILES).load();
      expect(errorsOf(loaded, payload)).toHaveLength(1);
      const wider = await loaded.including(Buffer.from(`\ufeff${payload}`, "utf16le"));
      expect(errorsOf(wider, payload)).toEqual([]);
      expect(wider.sources).toHaveLength(2);
      expect(await wider.including(payload)).toBe(wider);
    },
  );

  test("a payload is told why its module is not there", async () => {
    const { at, load } = project(FILES);
    const broken = await (await load()).including("/rests/data/bad%3Ax");
    expect(errorsOf(broken, { "bad:x": 1 })[0]).toMatch(/module "bad" was left out: .*nosuch/);
    expect(
      errorsOf(await load({ sources: [at("yang/b")], searchPaths: [at("yang")], exclude: ["bad"] }), { "bad:x": 1 })[0],
    ).toContain("is excluded");
    const alone = await load({ sources: [at("yang/top.yang")], searchPaths: [at("yang/a")] });
    expect(errorsOf(alone, '<shelf xmlns="urn:shelf"/>')[0]).toMatch(/add \S+shelf.yang to the sources/);
    expect(alone.sources[0].text()).toBe(FILES["yang/top.yang"]);
  });
});
