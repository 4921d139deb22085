import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../generator/compile.js";
import { OutputFolder } from "../../generator/emit/output-folder.js";
import { sdkFiles } from "../../generator/emit/sdk-files.js";
import { ROOT, scratch } from "./cli.js";

const OPT_OUT = "// @ts-nocheck\n";
const STRICTEST = {
  strict: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  verbatimModuleSyntax: true,
};

export function writeSdk(out: string, sources: string[], searchPaths: string[] = []) {
  new OutputFolder(out, sdkFiles(compile({ sources, searchPaths }))).update();
}

/** The SDK of the given YANG files, as text. */
export function sdkOf(files: Record<string, string>) {
  return sdkFiles(compile({ sources: [scratch(files)] }));
}

/** Runs the compiler over every TypeScript file in a folder, those that opt out included, and gives its complaints. */
export function typeErrors(folder: string, resolution: "nodenext" | "bundler" = "nodenext") {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const text = name.endsWith(".ts") ? readFileSync(join(folder, name), "utf8") : "";
    if (text.startsWith(OPT_OUT)) writeFileSync(join(folder, name), text.slice(OPT_OUT.length));
  }
  const compilerOptions = {
    ...STRICTEST,
    target: "es2023",
    lib: ["es2023", "dom"],
    types: [],
    module: resolution === "bundler" ? "preserve" : resolution,
    moduleResolution: resolution,
    skipLibCheck: true,
    noEmit: true,
    paths: { "yangcast/codegen/v1": [join(ROOT, "runtime/codegen/v1.ts")] },
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const { status, stdout, stderr } = spawnSync(process.execPath, [tsc, "-p", folder], {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  return status === 0 ? "" : stdout + stderr || `tsc ended with ${status}`;
}
