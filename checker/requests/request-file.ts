import { getHeapStatistics } from "node:v8";
import { decodeText, TextError } from "../../runtime/yang/text.js";
import type { CheckContext } from "../project/project.js";
import { FileDiagnostics } from "../reports/file-diagnostics.js";
import type { FileReport } from "../reports/report.js";
import { SourceError } from "../text/traced-text.js";
import { RequestCheck } from "./check-request.js";
import { readHttpFile } from "./http-file.js";
import { readPostmanCollection } from "./postman.js";
import type { SavedRequest } from "./request.js";

const READERS = { http: readHttpFile, postman: readPostmanCollection };

/** Each of these bytes starts a line, a JSON value, an escape or a variable, which is held as several objects. */
const STARTS_PIECE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\r\n,[{\\$]/.test(String.fromCharCode(byte))),
);
const HEAP_FOR_PIECE = 800;
const HEAP_FOR_BYTE = 8;

/** The report of a request file, and then one for each use of a body that is in a file of its own. */
export async function checkRequestFile(
  file: string,
  source: Uint8Array,
  kind: keyof typeof READERS,
  context: CheckContext,
): Promise<FileReport[]> {
  let text: string;
  try {
    checkRoom(source);
    text = decodeText(source);
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    const { tag, line, column, message } = error;
    return [{ file, source, requests: 0, diagnostics: [{ severity: "error", tag, path: "", line, column, message }] }];
  }
  const diagnostics = new FileDiagnostics(text);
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

/** Unlike a payload, a request file is held whole, and Node cannot recover once its heap is full. */
function checkRoom(source: Uint8Array): void {
  const limit = getHeapStatistics().heap_size_limit;
  let needed = source.length * HEAP_FOR_BYTE;
  for (let at = 0; at < source.length && needed <= limit; at++) needed += STARTS_PIECE[source[at]!]! * HEAP_FOR_PIECE;
  if (needed <= limit) return;
  const advice = "split it, keep large bodies in files of their own, or raise Node's --max-old-space-size";
  throw new TextError(`the request file is too large for the memory; ${advice}`, { line: 1, column: 1 }, "too-big");
}

function readRequests(text: string, kind: keyof typeof READERS): Iterable<SavedRequest | SourceError> {
  try {
    return READERS[kind](text);
  } catch (error) {
    if (error instanceof SourceError) return [error];
    throw error;
  }
}
