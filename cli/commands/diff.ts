import { loadConfig } from "../../checker/project/config.js";
import { compileSettings } from "../../checker/project/model.js";
import { counted, printableJson } from "../../checker/text/format.js";
import { compile } from "../../generator/compile.js";
import type { Change } from "../../generator/diff/changes.js";
import { diffSchemas } from "../../generator/diff/diff.js";
import { formatPosition } from "../../generator/model-error.js";
import type { CompiledSchema } from "../../generator/schema.js";
import { printable } from "../../runtime/yang/text.js";
import { EXIT_FAULTY_INPUT } from "../failure.js";
import type { DiffOptions } from "../flags/diff.js";
import { writeOutput } from "../output.js";

export async function run([old = "", now = ""]: string[], options: DiffOptions): Promise<number> {
  const config = await loadConfig(options.config);
  // The project's features describe one of the two models at most.
  const load = (source: string): CompiledSchema =>
    compile({ ...compileSettings([source], options, config), features: options.features });
  const changes = diffSchemas(load(old), load(now));
  const breaking = changes.filter(({ severity }) => severity === "breaking").length;
  await writeOutput(
    options.format === "json" ? [asJson(changes)] : [...changes.map(asText), summary(changes.length, breaking)],
  );
  return breaking > 0 ? EXIT_FAULTY_INPUT : 0;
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
