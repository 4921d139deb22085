import { statSync } from "node:fs";
import { join } from "node:path";
import { loadConfig } from "../../checker/project/config.js";
import { type CompileSettings, compileSettings } from "../../checker/project/model.js";
import { counted } from "../../checker/text/format.js";
import { compile } from "../../generator/compile.js";
import { OutputFolder } from "../../generator/emit/output-folder.js";
import { generate } from "../../generator/generate.js";
import { formatModelMessage } from "../../generator/model-error.js";
import type { ModelWarning } from "../../generator/schema.js";
import { printable } from "../../runtime/yang/text.js";
import { CommandFailure, EXIT_FAULTY_INPUT } from "../failure.js";
import type { GenerateOptions } from "../flags/generate.js";
import { writeOutput } from "../output.js";
import { reportFailure } from "../report-failure.js";
import { watchModules } from "../watch-modules.js";

export async function run(sources: string[], options: GenerateOptions): Promise<number> {
  const config = await loadConfig(options.config);
  const named = compileSettings(sources, options, config);
  const settings = named.sources.length > 0 ? named : { ...named, sources: ["yang"] };
  const out = options.out ?? config?.out ?? "generated";
  if (out === "" || statSync(out, { throwIfNoEntry: false })?.isDirectory() === false) {
    throw new CommandFailure(`the output folder "${printable(out)}" is not a folder`);
  }
  if (options.check) return check(settings, out);
  if (!options.watch) return write(settings, out);
  await watchModules([...settings.sources, ...settings.searchPaths], () => write(settings, out).catch(reportFailure));
  return 0;
}

function prepare(settings: CompileSettings, out: string): OutputFolder {
  const schema = compile(settings);
  printWarnings(schema.warnings);
  return new OutputFolder(out, generate(schema));
}

/** Only what changes how data is judged gets a line of its own. */
function printWarnings(warnings: readonly ModelWarning[]): void {
  const counts = new Map<string, number>();
  for (const { position, message, harmlessForm } of warnings) {
    if (harmlessForm) counts.set(harmlessForm, (counts.get(harmlessForm) ?? 0) + 1);
    else process.stderr.write(`${formatModelMessage({ position, message: `warning: ${message}` })}\n`);
  }
  const forms = [...counts].map(([form, count]) => `${form} (${count})`).join(", ");
  if (forms) process.stderr.write(`note: accepted as OpenDaylight does: ${forms}\n`);
}

async function write(settings: CompileSettings, out: string): Promise<number> {
  const folder = prepare(settings, out);
  const { missing, stale, leftOver, inTheWay } = folder.differences;
  if (inTheWay.length > 0) {
    const paths = inTheWay.map((name) => printable(join(out, name))).join(", ");
    throw new CommandFailure(
      `will not overwrite what yangcast did not write: ${paths}\nMove it, or choose another --out.`,
    );
  }
  folder.update();
  const written = missing.length + stale.length;
  const changes = [
    ...(written > 0 ? [`wrote ${counted(written, "file")}`] : []),
    ...(leftOver.length > 0 ? [`removed ${leftOver.join(", ")}`] : []),
  ];
  await writeOutput([`${printable(out)}: ${changes.join("; ") || "up to date"}\n`]);
  return 0;
}

async function check(settings: CompileSettings, out: string): Promise<number> {
  const { missing, stale, leftOver, inTheWay } = prepare(settings, out).differences;
  const faults = Object.entries({ stale, missing, "left over": leftOver, "not generated": inTheWay }).flatMap(
    ([fault, names]) => names.map((name) => `${fault}: ${printable(join(out, name))}\n`),
  );
  const verdict =
    faults.length === 0 ? "up to date" : `${counted(faults.length, "file")} out of date; run yangcast generate`;
  await writeOutput([...faults, `${printable(out)}: ${verdict}\n`]);
  return faults.length === 0 ? 0 : EXIT_FAULTY_INPUT;
}
