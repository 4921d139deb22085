// `npm run api` writes api/ from the built package. With --check it fails on a difference and writes nothing.
// With --release it also records today's names and flags as released.
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { CompilerState, Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import { createProgram } from "../../cli/program.js";
import { type EntryPoint, entryPoints } from "./entry-points.js";
import { commandFlags, exportedNames } from "./surface.js";

const ROOT = resolve(".");
const SDK = "yangcast/generated";
const RELEASED = "released.txt";
const SILENT = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };

const entries = entryPoints(ROOT)
  .filter(({ isWildcard }) => !isWildcard)
  .sort((a, b) => Number(b.specifier === SDK) - Number(a.specifier === SDK));
const work = mkdtempSync(join(tmpdir(), "yangcast-api-"));

function configOf({ specifier, declarations }: EntryPoint): ExtractorConfig {
  const compilerOptions = { module: "nodenext", target: "es2023", strict: true, skipLibCheck: true, types: ["node"] };
  return ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: join(ROOT, "package.json"),
    configObject: {
      projectFolder: ROOT,
      mainEntryPointFilePath: declarations,
      newlineKind: "lf",
      compiler: { overrideTsconfig: { compilerOptions, files: [declarations] } },
      apiReport: {
        enabled: true,
        reportFileName: specifier.replaceAll("/", "-"),
        reportFolder: work,
        reportTempFolder: join(work, "temp"),
        // A type that only a signature mentions can be narrowed too.
        includeForgottenExports: true,
      },
      messages: { extractorMessageReporting: SILENT, tsdocMessageReporting: SILENT },
    },
  });
}

/** Each entry point's report, by file name. */
function reports(): [string, string][] {
  const configs = entries.map(configOf);
  const additionalEntryPoints = entries.map(({ declarations }) => declarations);
  const compilerState = CompilerState.create(configs[0], { additionalEntryPoints });
  for (const config of configs) {
    Extractor.invoke(config, { localBuild: true, compilerState, messageCallback: (each) => (each.handled = true) });
  }
  // Most entry points mention the SDK's types, so each unexported declaration is kept only where it first stands.
  const seen = new Set<string>();
  const isNews = (declaration: string): boolean => {
    const key = declaration.replace(/^export /, "");
    const isRepeat = key === declaration && /^(type|interface|class|abstract|const) /.test(key) && seen.has(key);
    seen.add(key);
    return !isRepeat;
  };
  return configs.map(({ reportConfigs: [{ fileName }] }) => {
    // Whether a member has a comment is no part of the API.
    const text = readFileSync(join(work, fileName), "utf8").replace(/^ *\/\/ (@public.*|\(undocumented\))\n/gm, "");
    return [
      fileName,
      text
        .split(/\n\n(?! )/)
        .filter(isNews)
        .join("\n\n"),
    ];
  });
}

const asText = (lines: readonly string[]): string => `${lines.toSorted().join("\n")}\n`;

try {
  const flags = commandFlags(await createProgram(() => {}));
  const wanted = new Map([...reports(), ["flags.txt", asText(flags)]]);
  const surface = [...exportedNames(ROOT), ...flags];
  const present = new Set(surface);
  const released = readFileSync(join("api", RELEASED), "utf8").trim().split("\n");
  const problems = released.filter((line) => !present.has(line)).map((line) => `released, but gone: ${line}`);
  const existing = readdirSync("api").filter((file) => file !== RELEASED);
  if (process.argv.includes("--check")) {
    for (const file of new Set([...existing, ...wanted.keys()])) {
      if (existing.includes(file) && readFileSync(join("api", file), "utf8") === wanted.get(file)) continue;
      problems.push(`api/${file} is out of date: run npm run api, and make sure that its diff only adds`);
    }
  } else {
    for (const file of existing) rmSync(join("api", file));
    if (process.argv.includes("--release") && problems.length === 0) wanted.set(RELEASED, asText(surface));
    for (const [file, text] of wanted) writeFileSync(join("api", file), text);
  }
  for (const problem of problems) console.error(problem);
  process.exitCode = problems.length > 0 ? 1 : 0;
} finally {
  rmSync(work, { recursive: true, force: true });
}
