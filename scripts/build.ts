// Builds dist/: the command as one file, and the library as modules with their declarations.
import { spawnSync } from "node:child_process";
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

// Checking one payload is mostly start-up, and takes twice as long when Node must link a hundred ES modules first.
const [bundle] = buildSync({
  entryPoints: ["cli/main.ts"],
  bundle: true,
  packages: "external",
  alias: { "yangcast/codegen/v1": "./runtime/codegen/v1.ts" },
  platform: "node",
  target: "node20",
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "BUNDLE_URL" },
  banner: { js: '"use strict"; const BUNDLE_URL = require("node:url").pathToFileURL(__filename).href;' },
  minify: true,
  lineLimit: 200,
  write: false,
}).outputFiles;

/** Node reads a file that is all ASCII much faster, and esbuild leaves other characters in regular expressions. */
function toAscii(code: string): string {
  return code.replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

rmSync("dist", { recursive: true, force: true });
mkdirSync("dist");
writeFileSync("dist/yangcast.cjs", toAscii(bundle.text), { mode: 0o755 });
process.exitCode = spawnSync("tsc -p tsconfig.build.json", { shell: true, stdio: "inherit" }).status ?? 1;
