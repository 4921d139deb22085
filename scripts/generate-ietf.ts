// Generates an SDK for every published module in CONFORMANCE_DIR, in every revision there, and compiles them all.
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../test/support/cli.js";
import { conformancePath } from "../test/support/conformance.js";
import { typeErrors, writeSdk } from "../test/support/sdk.js";

/** One run of the compiler for each SDK would mostly check the runtime again; one for all takes too much memory. */
const BATCH_SIZE = 25;

const models = conformancePath("models/ietf");
const isModule = (file: string): boolean => /^\s*module\s+\S+\s*\{/m.test(readFileSync(join(models, file), "utf8"));
const files = readdirSync(models).filter((file) => file.endsWith(".yang") && isModule(file));

function failuresOf(batch: readonly string[], folder: string): string[] {
  const failures: string[] = [];
  for (const file of batch) {
    try {
      writeSdk(join(folder, file), [join(models, file)]);
    } catch (error) {
      failures.push(`${file}: ${String(error)}`);
    }
  }
  return [...failures, typeErrors(folder)].filter(Boolean);
}

mkdirSync(join(ROOT, ".scratch"), { recursive: true });
for (let start = 0; start < files.length; start += BATCH_SIZE) {
  const folder = mkdtempSync(join(ROOT, ".scratch/ietf-"));
  try {
    const failures = failuresOf(files.slice(start, start + BATCH_SIZE), folder);
    for (const failure of failures) console.log(failure);
    if (failures.length > 0) process.exitCode = 1;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  console.error(`${Math.min(start + BATCH_SIZE, files.length)} of ${files.length}`);
}

const modules = new Set(files.map((file) => file.replace(/(@.*)?\.yang$/, "")));
console.log(
  `${modules.size} modules in ${files.length} revisions: ${process.exitCode ? "FAILED" : "every SDK compiles"}`,
);
