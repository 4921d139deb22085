import { printableJson } from "../text/format.js";
import { countOf, omissionNote, type Reporter } from "./report.js";

export function createReporter(): Reporter {
  const entries: object[] = [];
  return {
    file(report) {
      const diagnostics = report.diagnostics.map(({ severity, tag, path, line = 1, column = 1, message, ...rest }) => {
        return { severity, tag, path, line, column, message, ...rest };
      });
      const omitted = omissionNote(report).length > 0 ? report.omitted : undefined;
      entries.push({ file: report.file, valid: countOf(report).errors === 0, diagnostics, omitted });
      return "";
    },
    end: () => printableJson(entries),
  };
}
