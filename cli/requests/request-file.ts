import { decodeText, TextError } from "../../runtime/yang/text/decode.js";
import { type FileReport, mergeFindings } from "../reports/report.js";
import { SourceFault } from "../traced-text.js";
import type { CheckContext } from "../validate/project.js";
import { RequestCheck } from "./check-request.js";
import { FileFindings } from "./findings.js";
import { readHttpFile } from "./http-file.js";
import { readPostmanCollection } from "./postman.js";
import type { SavedRequest } from "./request.js";

const READERS = { http: readHttpFile, postman: readPostmanCollection };

/** The report of a request file, and then one for each use of a body that is in a file of its own. */
export async function checkRequestFile(
  file: string,
  source: Uint8Array,
  kind: keyof typeof READERS,
  context: CheckContext,
): Promise<FileReport[]> {
  let text: string;
  try {
    text = decodeText(source);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    return [{ file, source, requests: 0, diagnostics: [{ severity: "error", tag, path: "", line, column, message }] }];
  }
  const findings = new FileFindings(text);
  const bodyReports: FileReport[] = [];
  let requests = 0;
  for (const request of readRequests(text, kind)) {
    if (request instanceof SourceFault) {
      findings.addFault(request);
      continue;
    }
    const { isRestconf, bodyReport } = await new RequestCheck(request, file, findings, context).run();
    if (isRestconf) requests++;
    if (bodyReport) bodyReports.push(bodyReport);
  }
  return [{ file, source, requests, ...mergeFindings(findings.parts) }, ...bodyReports];
}

function readRequests(text: string, kind: keyof typeof READERS): readonly (SavedRequest | SourceFault)[] {
  try {
    return READERS[kind](text);
  } catch (error) {
    if (error instanceof SourceFault) return [error];
    throw error;
  }
}
