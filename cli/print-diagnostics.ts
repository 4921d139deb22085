import type { DiagnosticList } from "../checker/reports/report.js";
import { createReporter } from "../checker/reports/text.js";

/** Prints diagnostics on standard error, for commands whose standard output is data. `source` gives code frames. */
export function printDiagnostics(file: string, { diagnostics, omitted }: DiagnosticList, source?: Uint8Array): void {
  process.stderr.write(createReporter(process.stderr).file({ file, diagnostics, omitted, source }));
}
