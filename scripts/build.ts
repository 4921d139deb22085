// Builds dist/: the command as one file, and the library as modules with their declarations.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

const COMMAND = "dist/yangcast.cjs";

rmSync("dist", { recursive: true, force: true });

// Checking one payload takes twice as long when Node has to find and link a hundred ES modules first.
buildSync({
  entryPoints: ["cli/main.ts"],
  outfile: COMMAND,
  bundle: true,
  packages: "external",
  alias: { "yangcast/codegen/v1": "./runtime/codegen/v1.ts" },
  platform: "node",
  target: "node20",
  format: "cjs",
  // The source passes it only to `createRequire`, which takes a path as well.
  define: { "import.meta.url": "__filename" },
  supported: { "dynamic-import": false },
});
chmodSync(COMMAND, 0o755);

process.exitCode = spawnSync("tsc -p tsconfig.build.json", { shell: true, stdio: "inherit" }).status ?? 1;
