import { writeDocument } from "../runtime/yang/payloads.js";
import type { PayloadOptions } from "./project/payload-options.js";
import { readDocuments } from "./read-documents.js";
import type { FileReport } from "./reports/report.js";

export interface ConvertOptions extends PayloadOptions {
  readonly to: "json" | "xml";
}

export interface Conversion {
  readonly report: FileReport;
  /** The converted text in chunks; none if the report has an error. */
  readonly output?: Iterable<string>;
}

/** Checks a payload file and writes it in standard form. */
export async function convert(file: string, options: ConvertOptions): Promise<Conversion> {
  const [read] = await readDocuments([file], options);
  const { document, ...report } = read!;
  return { report, output: document && writeDocument(document, options.to) };
}
