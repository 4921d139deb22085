import { convert } from "../../checker/convert.js";
import { EXIT_INVALID_INPUT } from "../failure.js";
import type { ConvertFlags } from "../flags/convert.js";
import { writeOutput } from "../output.js";
import { payloadOptions } from "../payload-options.js";
import { printDiagnostics } from "../print-diagnostics.js";
import { StatusLine } from "../progress.js";

export async function run([file = "-"]: string[], flags: ConvertFlags): Promise<number> {
  const status = new StatusLine();
  const { report, output } = await convert(file, payloadOptions(flags, status)).finally(() => status.clear());
  printDiagnostics(file, report, report.source);
  if (!output) return EXIT_INVALID_INPUT;
  await writeOutput(output);
  return 0;
}
