import type { Document } from "../runtime/yang/payloads.js";
import { readInput } from "./files/input.js";
import { readPayloadFile } from "./payloads/payload-file.js";
import type { PayloadOptions } from "./project/payload-options.js";
import { Projects } from "./project/projects.js";
import { countOf, type FileReport } from "./reports/report.js";

/** A file has a document exactly when its report has no error. */
export interface DocumentFile extends FileReport {
  readonly document?: Document;
}

/** Reads payload files for their data. All are read with one model: that of the last one's project. */
export async function readDocuments(
  files: readonly string[],
  options: PayloadOptions,
): Promise<{ readonly files: DocumentFile[] }> {
  const sources: Uint8Array[] = [];
  for (const file of files) sources.push(await readInput(file));
  const project = await new Projects(options).of(files.at(-1)!);
  const context = await project.load(sources.reduce((sum, { length }) => sum + length, 0));
  const results: DocumentFile[] = [];
  for (const [index, file] of files.entries()) {
    const source = sources[index]!;
    const result = await readPayloadFile(source, await project.destinationOf(file), context, {});
    results.push({ file, source, ...result });
    if (countOf(result).errors > 0) results[index] = { ...results[index]!, document: undefined };
  }
  return { files: results };
}
