import { loadConfig } from "../../checker/project/config.js";
import { compileSettings } from "../../checker/project/model.js";
import { counted, printableJson } from "../../checker/text/format.js";
import { type Change, type CompileOptions, diff } from "../../generator/index.js";
import { formatPosition } from "../../generator/model-error.js";
import { printable } from "../../runtime/yang/text.js";
import { EXIT_INVALID_INPUT } from "../failure.js";
import type { DiffFlags } from "../flags/diff.js";
import { runOnModel } from "../model-work.js";
import { writeOutput } from "../output.js";

export async function run([old = "", now = ""]: string[], flags: DiffFlags): Promise<number> {
  const config = await loadConfig(flags.config);
  // The project's features describe one of the two models at most.
  const model = (source: string): CompileOptions => ({
    ...compileSettings([source], flags, config),
    features: flags.features,
  });
  const { changes } = await runOnModel((onProgress) =>
    diff({ ...model(old), onProgress }, { ...model(now), onProgress }),
  );
  const breaking = changes.filter(({ severity }) => severity === "breaking").length;
  await writeOutput(
    flags.format === "json" ? [asJson(changes)] : [...changes.map(asText), summary(changes.length, breaking)],
  );
  return breaking > 0 ? EXIT_INVALID_INPUT : 0;
}

function asJson(changes: readonly Change[]): string {
  return printableJson(
    changes.map(({ severity, path, message, paths, position }) => ({ severity, path, message, paths, ...position })),
  );
}

function asText({ severity, path, message, paths, position }: Change): string {
  const elsewhere = paths.length > 1 ? `, also at ${counted(paths.length - 1, "other path")}` : "";
  return `${printable(`${severity}: ${path}: ${message}`)}\n  ${printable(formatPosition(position))}${elsewhere}\n`;
}

function summary(total: number, breaking: number): string {
  const kinds = Object.entries({ breaking, compatible: total - breaking }).filter(([, count]) => count > 0);
  return `${kinds.map(([kind, count]) => counted(count, `${kind} change`)).join(", ") || "no changes"}\n`;
}
