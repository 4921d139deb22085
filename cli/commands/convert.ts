import { convert } from "../../checker/convert.js";
import { countOf } from "../../checker/reports/report.js";
import { CommandFailure, EXIT_FAULTY_INPUT } from "../failure.js";
import type { ConvertFlags } from "../flags/convert.js";
import { writeOutput } from "../output.js";
import { printDiagnostics, printNotice } from "../print-diagnostics.js";

export async function run([file = "-"]: string[], flags: ConvertFlags): Promise<number> {
  const { report, output } = await convert(file, { ...flags, variables: flags.var, onNotice: printNotice });
  printDiagnostics(file, report, report.source);
  if (countOf(report).errors > 0) return EXIT_FAULTY_INPUT;
  if (!output) throw new CommandFailure("give each variable a value with --var", EXIT_FAULTY_INPUT);
  await writeOutput(output);
  return 0;
}
