import { statSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "../../checker/project/config.js";
import { compileSettings } from "../../checker/project/model.js";
import { counted } from "../../checker/text/format.js";
import { FilesInTheWay } from "../../generator/emit/output-folder.js";
import { type GenerateOptions, generate, type Sdk } from "../../generator/index.js";
import type { Detail } from "../../generator/summary.js";
import { printable } from "../../runtime/yang/text.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import type { GenerateFlags } from "../flags/generate.js";
import { runOnModel } from "../model-work.js";
import { writeOutput } from "../output.js";
import { reportFailure } from "../report-failure.js";
import { uninterrupted } from "../uninterrupted.js";
import { watchModules } from "../watch-modules.js";

export async function run(sources: string[], flags: GenerateFlags): Promise<number> {
  const config = await loadConfig(flags.config);
  const named = compileSettings(sources, flags, config);
  // The project's paths lead into the project's own model.
  const paths = flags.path ?? (sources.length > 0 ? undefined : config?.paths);
  const options = { ...named, sources: named.sources.length > 0 ? named.sources : ["yang"], paths };
  const out = flags.out ?? config?.out ?? "generated";
  if (out === "" || statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new CommandFailure(`the output folder "${printable(out)}" is not a folder`);
  }
  if (flags.check) return check(options, out);
  if (!flags.watch) return write(options, out);
  const watched = [...options.sources, ...options.searchPaths, options.yangLibrary ?? []].flat();
  await watchModules(watched, () => write(options, out).catch(reportFailure));
  return 0;
}

function prepare(options: GenerateOptions, detail: Detail): Promise<Sdk> {
  return runOnModel((onProgress) => generate({ ...options, onProgress }), { detail, isSlow: true });
}

async function write(options: GenerateOptions, out: string): Promise<number> {
  const sdk = await prepare(options, "sdk");
  const { missing, stale, leftOver } = await uninterrupted(() => sdk.write(out)).catch((error: unknown) => {
    if (!(error instanceof FilesInTheWay)) throw error;
    throw new CommandFailure(`${error.message}\nMove it, or choose another --out.`);
  });
  const written = missing.length + stale.length;
  const changes = [
    ...(written > 0 ? [`wrote ${counted(written, "file")}`] : []),
    ...(leftOver.length > 0 ? [`removed ${leftOver.join(", ")}`] : []),
  ];
  await writeOutput([`${printable(out)}: ${changes.join("; ") || "up to date"}\n`]);
  return 0;
}

async function check(options: GenerateOptions, out: string): Promise<number> {
  const { missing, stale, leftOver, inTheWay } = (await prepare(options, "full")).compare(out);
  const lines = Object.entries({ stale, missing, "left over": leftOver, "not generated": inTheWay }).flatMap(
    ([state, names]) => names.map((name) => `${state}: ${printable(join(out, name))}\n`),
  );
  const result =
    lines.length === 0 ? "up to date" : `${counted(lines.length, "file")} out of date; run yangcast generate`;
  await writeOutput([...lines, `${printable(out)}: ${result}\n`]);
  return lines.length === 0 ? 0 : EXIT_INVALID_INPUT;
}
