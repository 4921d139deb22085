import type { Diagnostic } from "../runtime/yang/diagnostics.js";
import { printable } from "../runtime/yang/text/printable.js";

/** Prints findings on standard error, for commands whose standard output is data. */
export function printDiagnostics(
  file: string,
  result: { readonly diagnostics: readonly Diagnostic[] },
  _source?: Uint8Array,
): void {
  for (const { line = 1, column = 1, severity, message } of result.diagnostics) {
    process.stderr.write(`${printable(`${file}:${line}:${column}: ${severity}: ${message}`)}\n`);
  }
}
