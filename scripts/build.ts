// Builds dist/: the library as modules with their declarations, and the command as bundles.
// Checking one payload is mostly start-up, which doubles when Node must link a hundred ES modules first.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const LAUNCHER = `#!/usr/bin/env node
require(process.argv[2] === "validate" ? "./validate.cjs" : "./commands.cjs");
`;

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
const otherCommands = readdirSync("cli/commands")
  .filter((file) => file !== "validate.ts")
  .map((file) => `../commands/${file.replace(/ts$/, "js")}`);

function bundle(leftOut: readonly string[]): string {
  const { outputFiles } = buildSync({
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

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/yangcast.cjs", LAUNCHER, { mode: 0o755 });
writeFileSync("dist/validate.cjs", bundle(otherCommands));
writeFileSync("dist/commands.cjs", bundle([]));
process.exitCode = spawnSync("tsc -p tsconfig.build.json", { shell: true, stdio: "inherit" }).status ?? 1;
