// Builds dist/: the library as modules with their declarations, and the command as bundles.
// Checking one payload is mostly start-up, which doubles when Node must link a hundred ES modules first.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { build, type Plugin } from "esbuild";

/** Runs the bundle of `validate`. V8 ignores a code cache that another version of it made, and compiles as usual. */
const runValidate = (cachedData: string): string => `
  const { readFileSync } = require("node:fs");
  const filename = __dirname + "/validate.cjs";
  const source = readFileSync(filename, "latin1");
  const script = new (require("node:vm").Script)(source, { filename, cachedData: ${cachedData} });
  script.runInThisContext()(require, filename, __dirname);`;

const LAUNCHER = `#!/usr/bin/env node
if (process.argv[2] !== "validate") require("./commands.cjs");
else {
  const readCache = () => {
    try {
      return require("node:fs").readFileSync(__dirname + "/validate.cache");
    } catch {
      return undefined;
    }
  };${runValidate("readCache()")}
}
`;

/** The cache holds the functions that runs have compiled, so it is taken after one, and each adds to it. */
const CACHE_WRITER = `${runValidate('require("node:fs").readFileSync(__dirname + "/validate.cache", { flag: "a+" })')}
  process.on("exit", () => require("node:fs").writeFileSync(__dirname + "/validate.cache", script.createCachedData()));`;

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const otherCommands = readdirSync("cli/commands")
  .filter((file) => file !== "validate.ts")
  .map((file) => `../commands/${file.replace(/ts$/, "js")}`);

/** Commander loads child_process, and with it net and dgram, for external subcommands, of which we have none. */
const withoutChildProcess: Plugin = {
  name: "without-child-process",
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      /commander/.test(importer) ? { path, namespace: "empty" } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "" }));
  },
};

async function bundle(leftOut: readonly string[]): Promise<string> {
  const { outputFiles } = await build({
    plugins: [withoutChildProcess],
    entryPoints: ["cli/main.ts"],
    bundle: true,
    external: [...Object.keys(dependencies).filter((name) => name !== "commander"), ...leftOut],
    alias: { "yangcast/codegen/v1": "./runtime/codegen/v1.ts" },
    platform: "node",
    target: "node20",
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "BUNDLE_URL" },
    banner: { js: '"use strict"; const BUNDLE_URL = require("node:url").pathToFileURL(__filename).href;' },
    footer: { js: `/* Includes commander.\n${readFileSync("node_modules/commander/LICENSE", "utf8")}*/` },
    // Only the bundle that is timed gives up readable stack traces.
    minify: leftOut.length > 0,
    write: false,
  });
  return toAscii(outputFiles[0].text);
}

/** Node reads a file that is all ASCII much faster, and esbuild leaves other characters in regular expressions. */
function toAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function writeCodeCache(): void {
  const writer = "dist/write-cache.cjs";
  writeFileSync(writer, CACHE_WRITER);
  const samples = readdirSync("examples/payloads").map((file) => `examples/payloads/${file}`);
  const env = { ...process.env, YANGCAST_CACHE_DIR: "dist/models" };
  const validate = (script: string, ...flags: string[]): void =>
    void spawnSync(process.execPath, [script, "validate", ...samples, ...flags], { stdio: "ignore", env });
  validate(writer);
  // The path through a cached model is taken too, but not the compiler, which a small run would load in vain.
  validate("dist/yangcast.cjs", "--yang", "yang");
  validate(writer, "--yang", "yang");
  for (const path of [writer, env.YANGCAST_CACHE_DIR]) rmSync(path, { recursive: true, force: true });
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/yangcast.cjs", LAUNCHER, { mode: 0o755 });
// A function expression, since joining one around the text at each start would copy it.
writeFileSync("dist/validate.cjs", `(function (require, __filename, __dirname) {${await bundle(otherCommands)}\n})`);
writeCodeCache();
writeFileSync("dist/commands.cjs", await bundle([]));
process.exitCode = spawnSync("tsc -p tsconfig.build.json", { shell: true, stdio: "inherit" }).status ?? 1;
