import { readInput } from "../../checker/files/input.js";
import { countOf, mergeDiagnostics } from "../../checker/reports/report.js";
import { toHex } from "../../runtime/bgp/hex.js";
import { encodePayloads } from "../../runtime/capture/encode/encoding.js";
import { printable } from "../../runtime/yang/text.js";
import { CommandFailure, EXIT_INVALID_INPUT } from "../failure.js";
import type { EncodeOptions } from "../flags/encode.js";
import { writeOutput } from "../output.js";
import { printDiagnostics } from "../print-diagnostics.js";

/** Prints every message or none, so that an error never leaves half a table in a pipe. */
export async function run([file = "-"]: string[], options: EncodeOptions): Promise<number> {
  const source = await readInput(file);
  const { messages, reports } = encodePayloads(source, options);
  const diagnostics = mergeDiagnostics(reports);
  printDiagnostics(file, diagnostics, source);
  if (countOf(diagnostics).errors > 0) return EXIT_INVALID_INPUT;
  if (messages.length === 0) {
    throw new CommandFailure(`${printable(file)}: no mvpn-route was found, nor any VPN-IP route`, EXIT_INVALID_INPUT);
  }
  await writeOutput(messages.map((message) => `${toHex(message)}\n`));
  return 0;
}
