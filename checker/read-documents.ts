import { readInput } from "./files/input.js";
import { readPayloadFile } from "./payloads/payload-file.js";
import type { PayloadResult } from "./payloads/read.js";
import type { PayloadOptions } from "./project/payload-options.js";
import { Projects } from "./project/projects.js";
import { countOf, type FileReport } from "./reports/report.js";

/** A file has a document exactly when its report has no error. */
export interface DocumentFile extends FileReport, PayloadResult {}

/** Reads payload files for their data. All are read as the last one is: with its project's model and its URL. */
export async function readDocuments(files: readonly string[], options: PayloadOptions): Promise<DocumentFile[]> {
  const inputs: { file: string; source: Uint8Array }[] = [];
  for (const file of files) inputs.push({ file, source: await readInput(file) });
  const last = files.at(-1)!;
  const project = await new Projects(options).of(last);
  const destination = await project.destinationOf(last);
  let context = await project.contextFor(last, {
    inputBytes: inputs.reduce((sum, { source }) => sum + source.length, 0),
  });
  for (const { source } of inputs) context = await context.including(source);
  const results: DocumentFile[] = [];
  for (const input of inputs)
    results.push(withReason({ ...input, ...(await readPayloadFile(input, destination, context, {})) }));
  return results;
}

function withReason(result: DocumentFile): DocumentFile {
  if (countOf(result).errors > 0) return { ...result, document: undefined };
  if (result.document) return result;
  const message = result.hasPlaceholders
    ? "the data is not complete; give each variable a value with --var"
    : "the file does not hold one whole payload that the model describes";
  return {
    ...result,
    diagnostics: [...result.diagnostics, { severity: "error", tag: "invalid-value", path: "", message }],
  };
}
