// Generates the whole SDK of each archive in CONFORMANCE_DIR/models/shipped, or of those named, with the built command.
// Each must compile with type checking on, and round-trip an MVPN payload.
// With checking on, IOS XE takes the compiler many minutes.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { CLI, ROOT } from "../test/support/cli.js";
import { typeErrors } from "../test/support/sdk.js";
import { unpackShipped } from "../test/support/shipped.js";
import { assertRoundTrip, SHIPPED_SDKS } from "../test/support/shipped-sdks.js";

const names = process.argv.slice(2);
const chosen = SHIPPED_SDKS.filter(({ archive }) => names.length === 0 || names.includes(archive));
if (chosen.length < names.length)
  throw new Error(`The archives are ${SHIPPED_SDKS.map(({ archive }) => archive).join(", ")}.`);

mkdirSync(join(ROOT, ".scratch"), { recursive: true });
for (const shipped of chosen) {
  const folder = mkdtempSync(join(ROOT, ".scratch/shipped-"));
  try {
    const out = join(folder, "sdk");
    const excluded = "exclude" in shipped ? shipped.exclude.flatMap((glob) => ["--exclude", glob]) : [];
    const args = [CLI, "generate", unpackShipped(shipped.archive, folder), "--out", out, ...excluded];
    execFileSync(process.execPath, args, { stdio: "inherit" });
    const [module, name] = shipped.binding;
    assertRoundTrip((await import(join(out, `${module}.ts`)))[name], shipped);
    const errors = typeErrors(out);
    console.log(errors || `${shipped.archive}: the SDK compiles, and round-trips ${shipped.payload}`);
    if (errors) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
