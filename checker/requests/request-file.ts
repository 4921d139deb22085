import { decodeText, TextError } from "../../runtime/yang/text.js";
import { checkRoom } from "../files/room.js";
import type { CheckContext } from "../project/context.js";
import { FileDiagnostics, textErrorReport } from "../reports/file-diagnostics.js";
import type { FileReport } from "../reports/report.js";
import { SourceError } from "../text/traced-text.js";
import { RequestCheck } from "./check-request.js";
import { readHttpFile } from "./http/http-file.js";
import { readPostmanCollection } from "./postman/collection.js";
import type { SavedRequest } from "./request.js";

const READERS = { http: readHttpFile, postman: readPostmanCollection };

/** The report of a request file, and then one for each use of a body that is in a file of its own. */
export async function checkRequestFile(
  file: string,
  source: Uint8Array,
  kind: keyof typeof READERS,
  given: CheckContext,
): Promise<FileReport[]> {
  let text: string;
  try {
    checkRoom(source, "request file");
    text = decodeText(source);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return [{ file, source, requests: 0, ...textErrorReport(error) }];
  }
  // One model for the whole file is compiled once, and not again for each request that names a further module.
  const context = await given.including(text);
  const diagnostics = new FileDiagnostics(text, context.review);
  const bodyReports: FileReport[] = [];
  let requests = 0;
  for (const request of readRequests(text, kind)) {
    if (request instanceof SourceError) {
      diagnostics.addError(request);
      continue;
    }
    const { isRestconf, bodyReport } = await new RequestCheck(request, file, diagnostics, context).run();
    if (isRestconf) requests++;
    if (bodyReport) bodyReports.push(bodyReport);
  }
  return [{ file, source, requests, ...diagnostics.merged() }, ...bodyReports];
}

function readRequests(text: string, kind: keyof typeof READERS): Iterable<SavedRequest | SourceError> {
  try {
    return READERS[kind](text);
  } catch (error) {
    if (error instanceof SourceError) return [error];
    throw error;
  }
}
