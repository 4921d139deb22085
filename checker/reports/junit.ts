// JUnit XML: each file is a test case, which fails if it has an error.
import type { Diagnostic } from "../../runtime/yang/data.js";
import { escapeAttribute } from "../../runtime/yang/syntax.js";
import { printable } from "../../runtime/yang/text.js";
import { messageWithPath, omissionNote } from "./report.js";
import { type FileResult, gapNotes, type Reporter } from "./summary.js";

export function createReporter(): Reporter {
  const cases: string[] = [];
  return {
    file(result) {
      cases.push(testCase(result.file, outcome(result)));
      return "";
    },
    end({ failure, files, unchecked, waived }) {
      const invalidFiles = files.filter(({ valid }) => !valid).length;
      if (failure) cases.push(testCase("the whole run", `<failure type="run" message="${escaped(failure)}"/>`));
      const totals = `tests="${cases.length}" failures="${invalidFiles + (failure ? 1 : 0)}" errors="0"`;
      return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites name="yangcast" ${totals}>`,
        `  <testsuite name="yangcast validate" ${totals} skipped="0">`,
        ...properties({ unchecked, waived }),
        ...cases,
        "  </testsuite>",
        "</testsuites>\n",
      ].join("\n");
    },
  };
}

function properties(counts: Record<string, number>): string[] {
  const lines = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([name, count]) => `      <property name="${name}" value="${count}"/>`);
  return lines.length > 0 ? ["    <properties>", ...lines, "    </properties>"] : [];
}

function testCase(name: string, content: string): string {
  const start = `    <testcase classname="yangcast" name="${escaped(name)}"`;
  return content ? `${start}>\n      ${content}\n    </testcase>` : `${start}/>`;
}

function outcome(result: FileResult): string {
  const describe = (diagnostic: Diagnostic): string => {
    const { line = 1, column = 1, severity } = diagnostic;
    return `${result.file}:${line}:${column}: ${severity}: ${messageWithPath(diagnostic)}`;
  };
  const details = [...result.diagnostics.map(describe), ...omissionNote(result), ...gapNotes(result)]
    .map(escaped)
    .join("\n");
  const error = result.diagnostics.find(({ severity }) => severity === "error");
  if (error) return `<failure type="${escaped(error.tag)}" message="${escaped(error.message)}">${details}</failure>`;
  return details && `<system-out>${details}</system-out>`;
}

function escaped(text: string): string {
  return escapeAttribute(printable(text));
}
