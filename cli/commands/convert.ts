import { readInput } from "../../checker/files/input.js";
import { readPayloadFile } from "../../checker/payloads/payload-file.js";
import { Projects } from "../../checker/project/project.js";
import { countOf } from "../../checker/reports/report.js";
import { writeDocument } from "../../runtime/yang/payloads.js";
import { CommandFailure, EXIT_FAULTY_INPUT } from "../failure.js";
import type { ConvertOptions } from "../flags/convert.js";
import { writeOutput } from "../output.js";
import { printDiagnostics } from "../print-diagnostics.js";

export async function run([file = "-"]: string[], options: ConvertOptions): Promise<number> {
  const bytes = await readInput(file);
  const project = await new Projects(options).of(file);
  const result = await readPayloadFile(bytes, await project.destinationOf(file), await project.load(bytes.length), {});
  printDiagnostics(file, result, bytes);
  if (countOf(result).errors > 0) return EXIT_FAULTY_INPUT;
  if (!result.document) throw new CommandFailure("give each variable a value with --var", EXIT_FAULTY_INPUT);
  await writeOutput(writeDocument(result.document, options.to));
  return 0;
}
