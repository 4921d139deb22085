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

/** Writes a tsconfig.json for every TypeScript file in a folder, and gives the command that checks them. */
export function tscCommand(folder: string, options: object = {}) {
  const compilerOptions = {
    ...STRICTEST,
    target: "es2023",
    lib: ["es2023", "dom"],
    types: [],
    module: "nodenext",
    skipLibCheck: true,
    noEmit: true,
    paths: { "yangcast/codegen/v1": [join(ROOT, "runtime/codegen/v1.ts")] },
    ...options,
  };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  return [process.execPath, join(ROOT, "node_modules/typescript/bin/tsc"), "-p", folder];
}

/** The compiler's complaints about a folder. Files that opt out of checking are made to opt in first. */
export function typeErrors(folder: string, resolution: "nodenext" | "bundler" = "nodenext") {
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const text = name.endsWith(".ts") ? readFileSync(join(folder, name), "utf8") : "";
    if (text.startsWith(OPT_OUT)) writeFileSync(join(folder, name), text.slice(OPT_OUT.length));
  }
  const options = resolution === "bundler" ? { module: "preserve", moduleResolution: resolution } : {};
  const [command, ...args] = tscCommand(folder, options);
  const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: 1 << 28 });
  return status === 0 ? "" : stdout + stderr || `tsc ended with ${status}`;
}
