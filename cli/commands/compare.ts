import { compare } from "../../checker/compare.js";
import { formatChanges } from "../../checker/reports/differences.js";
import { CommandFailure } from "../failure.js";
import type { CompareFlags } from "../flags/compare.js";
import { writeOutput } from "../output.js";
import { payloadOptions } from "../payload-options.js";
import { printDiagnostics } from "../print-diagnostics.js";
import { StatusLine } from "../progress.js";

const EXIT_DIFFERENT = 1;

export async function run([oldFile = "", newFile = ""]: string[], flags: CompareFlags): Promise<number> {
  const status = new StatusLine();
  const { reports, differences } = await compare(oldFile, newFile, payloadOptions(flags, status)).finally(() =>
    status.clear(),
  );
  for (const report of reports) printDiagnostics(report.file, report, report.source);
  if (!differences) throw new CommandFailure("a payload that has errors cannot be compared");
  await writeOutput(formatChanges(differences.changes, differences.base, flags.format));
  return differences.changes.length > 0 ? EXIT_DIFFERENT : 0;
}
