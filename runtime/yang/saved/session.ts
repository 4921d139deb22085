// The messages of a saved NETCONF session, each checked by itself and reported at its place in the file.
import type { Document } from "../check/document.js";
import { type Diagnostic, errorDiagnostic, inTextOrder, leftOut } from "../data/diagnostics.js";
import { advise } from "../dialect/tolerance.js";
import type { CheckResult, ReadOptions } from "../document/check-placed.js";
import { resultWith } from "../report/report.js";
import { concatenate } from "../text/decode.js";
import { offsetsAt, positionsAt } from "../text/position.js";
import type { Frames, Piece } from "./framing.js";

export function checkSession(
  bytes: Uint8Array,
  { messages, wrongSizeAt }: Frames,
  options: ReadOptions,
  check: (message: Uint8Array) => CheckResult,
): CheckResult {
  const found: { diagnostic: Diagnostic; offset: number }[] = [];
  const results = messages.map((pieces) => {
    const message = concatenate(pieces.map(({ start, end }) => bytes.subarray(start, end)));
    const result = check(message);
    const offsets = offsetsAt(message, result.diagnostics);
    found.push(
      ...result.diagnostics.map((diagnostic, index) => ({ diagnostic, offset: inFile(pieces, offsets[index]!) })),
    );
    return result;
  });
  if (wrongSizeAt !== undefined) {
    const message = "this chunk does not have the size that its header gives (RFC 6242 section 4.2)";
    found.push({
      diagnostic: { ...(options.strict ? errorDiagnostic("malformed-message", message) : advise(message)), path: "/" },
      offset: wrongSizeAt,
    });
  }
  const documents = withData(results.flatMap(({ document }) => document ?? []));
  if (documents.length > 1) {
    const message = `the file holds ${documents.length} messages with data; split it, and convert each`;
    found.push({ diagnostic: { ...errorDiagnostic("malformed-message", message), path: "/" }, offset: 0 });
  } else if (documents.length === 1 && results.length > 1) {
    found.push({ diagnostic: { ...leftOut("each message that holds no data"), path: "/" }, offset: 0 });
  }
  const positions = positionsAt(
    bytes,
    found.map(({ offset }) => offset),
  );
  const diagnostics = found
    .map(({ diagnostic, offset }) => ({ ...diagnostic, ...positions.get(offset) }))
    .sort(inTextOrder);
  const sum = (count: (result: CheckResult) => number): number =>
    results.reduce((total, result) => total + count(result), 0);
  const waived = new Map<object, number>();
  for (const result of results)
    for (const [waiver, count] of result.waived ?? []) waived.set(waiver, (waived.get(waiver) ?? 0) + count);
  const { valid } = resultWith(diagnostics);
  return {
    valid,
    diagnostics,
    omitted: { errors: sum(({ omitted }) => omitted.errors), warnings: sum(({ omitted }) => omitted.warnings) },
    unchecked: sum(({ unchecked }) => unchecked),
    ...(waived.size > 0 && { waived }),
    ...(valid && documents[0] && { document: documents[0] }),
  };
}

/** A greeting, an `ok` and a request with no data of its own count only where the file has nothing else. */
function withData(documents: readonly Document[]): readonly Document[] {
  const holdsData = ({ members, rootName }: Document): boolean =>
    rootName === undefined
      ? !("ietf-netconf:hello" in members || "ietf-netconf:ok" in members)
      : /^(?:edit|copy)-/.test(rootName);
  return documents.some(holdsData) ? documents.filter(holdsData) : documents;
}

function inFile(pieces: readonly Piece[], offset: number): number {
  let left = offset;
  for (const { start, end } of pieces) {
    if (left < end - start) return start + left;
    left -= end - start;
  }
  return pieces.at(-1)?.end ?? 0;
}
