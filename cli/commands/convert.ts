import { writeJson } from "../../runtime/yang/json/write.js";
import type { Document } from "../../runtime/yang/read.js";
import { writeXml } from "../../runtime/yang/xml/write.js";
import { EXIT_FAULTY_INPUT } from "../failure.js";
import type { ConvertOptions } from "../flags/convert.js";
import { readInput } from "../input.js";
import { writeOutput } from "../output.js";
import { printDiagnostics } from "../print-diagnostics.js";
import { countOf } from "../reports/report.js";
import { readPayloadFile } from "../validate/payload.js";
import { Projects } from "../validate/project.js";

/** XML has no document without an element. */
const EMPTY_DATASTORE = '<data xmlns="urn:ietf:params:xml:ns:yang:ietf-restconf"/>\n';

export async function run([file = "-"]: string[], options: ConvertOptions): Promise<number> {
  const bytes = await readInput(file);
  const project = await new Projects(options).of(file);
  const result = await readPayloadFile(bytes, await project.destinationOf(file), await project.load(bytes.length), {});
  printDiagnostics(file, result, bytes);
  // A placeholder in the body would come out as if it were data.
  const isUnfilled = result.diagnostics.some(({ tag, line }) => tag === "unresolved-variable" && line !== undefined);
  if (!result.document || isUnfilled || countOf(result).errors > 0) return EXIT_FAULTY_INPUT;
  await writeOutput(written(result.document, options.to));
  return 0;
}

function written({ node, members }: Document, encoding: ConvertOptions["to"]): Iterable<string> {
  if (encoding === "json") return writeJson(node, members, { indent: 2 });
  return Object.keys(members).length > 0 ? writeXml(node, members, { indent: 2 }) : [EMPTY_DATASTORE];
}
