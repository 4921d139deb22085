import { type Change, diff } from "../runtime/compare/index.js";
import { isPresent } from "../runtime/yang/data.js";
import { type DataPath, formatPath } from "../runtime/yang/paths.js";
import type { Document } from "../runtime/yang/payloads.js";
import type { PayloadOptions } from "./project/payload-options.js";
import { readDocuments } from "./read-documents.js";
import type { FileReport } from "./reports/report.js";
import { UsageError } from "./usage-error.js";

export interface Differences {
  /** What turns the old data into the new. */
  readonly changes: readonly Change[];
  /** Where the targets of a patch start: at the URL, else at the parent of the payloads' roots. */
  readonly base: DataPath;
}

export interface Comparison {
  readonly reports: readonly FileReport[];
  /** None if a report has an error. */
  readonly differences?: Differences;
}

/** Compares the data in two payload files, whatever their encodings. */
export async function compare(oldFile: string, newFile: string, options: PayloadOptions): Promise<Comparison> {
  if (oldFile === "-" && newFile === "-") throw new UsageError("only one of the two files can be standard input");
  const reports = await readDocuments([oldFile, newFile], options);
  const [before, after] = reports.map(({ document }) => document);
  if (!before || !after) return { reports };
  // A payload with no node has no place of its own.
  const place = isEmpty(before) ? after : before;
  if (!isEmpty(after) && formatPath(after.parent) !== formatPath(place.parent)) {
    const places = `the old one is under ${formatPath(before.parent)} and the new one under ${formatPath(after.parent)}`;
    throw new UsageError(`the payloads are at different places in the model: ${places}`);
  }
  const changes = diff({ ...place, members: before.members }, after.members);
  return { reports, differences: { changes, base: reports[0]!.target ?? place.parent } };
}

function isEmpty({ members }: Document): boolean {
  return !Object.values(members).some(isPresent);
}
