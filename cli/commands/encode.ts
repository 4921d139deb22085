import { readInput } from "../../checker/files/input.js";
import { countOf, mergeDiagnostics } from "../../checker/reports/report.js";
import { toHex } from "../../runtime/bgp/hex.js";
import { printable, TextError, toUtf8 } from "../../runtime/yang/text.js";
import { Encoding } from "../encode/encoding.js";
import { partsOf } from "../encode/parts.js";
import { CommandFailure, EXIT_FAULTY_INPUT } from "../failure.js";
import type { EncodeOptions } from "../flags/encode.js";
import { writeOutput } from "../output.js";
import { printDiagnostics } from "../print-diagnostics.js";

/** Prints every message or none, so that an error never leaves half a table in a pipe. */
export async function run([file = "-"]: string[], options: EncodeOptions): Promise<number> {
  const source = await readInput(file);
  const encoding = new Encoding(options);
  try {
    for (const part of partsOf(toUtf8(source))) encoding.add(part);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    encoding.reports.push({ diagnostics: [{ severity: "error", tag, path: "/", line, column, message }] });
  }
  const reports = mergeDiagnostics(encoding.reports);
  printDiagnostics(file, reports, source);
  if (countOf(reports).errors > 0) return EXIT_FAULTY_INPUT;
  if (encoding.messages.length === 0) {
    throw new CommandFailure(`${printable(file)}: no mvpn-route was found`, EXIT_FAULTY_INPUT);
  }
  await writeOutput(encoding.messages.map((message) => `${toHex(message)}\n`));
  return 0;
}
