import { printableJson } from "../text/format.js";
import type { FileResult, Reporter } from "./summary.js";

export function createReporter(): Reporter {
  return { file: () => "", end: ({ files }) => printableJson(files.map(withPositions)) };
}

function withPositions(result: FileResult): FileResult {
  const diagnostics = result.diagnostics.map(({ severity, tag, path, line = 1, column = 1, message, ...rest }) => {
    return { severity, tag, path, line, column, message, ...rest };
  });
  return { ...result, diagnostics };
}
