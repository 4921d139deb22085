// JUnit XML: each file is a test case, which fails if it has an error.
import type { Diagnostic } from "../../runtime/yang/data.js";
import { escapeAttribute } from "../../runtime/yang/syntax.js";
import { printable } from "../../runtime/yang/text.js";
import { type FileReport, messageWithPath, omissionNote, type Reporter } from "./report.js";

export function createReporter(): Reporter {
  const cases: string[] = [];
  return {
    file(report) {
      cases.push(testCase(report.file, outcome(report)));
      return "";
    },
    end({ failure, invalidFiles }) {
      if (failure) cases.push(testCase("the whole run", `<failure type="run" message="${escaped(failure)}"/>`));
      const totals = `tests="${cases.length}" failures="${invalidFiles + (failure ? 1 : 0)}" errors="0"`;
      return [
        '<?xml version="1.0" encoding="UTF-8"?>',
        `<testsuites name="yangcast" ${totals}>`,
        `  <testsuite name="yangcast validate" ${totals} skipped="0">`,
        ...cases,
        "  </testsuite>",
        "</testsuites>\n",
      ].join("\n");
    },
  };
}

function testCase(name: string, content: string): string {
  const start = `    <testcase classname="yangcast" name="${escaped(name)}"`;
  return content ? `${start}>\n      ${content}\n    </testcase>` : `${start}/>`;
}

function outcome(report: FileReport): string {
  const describe = (diagnostic: Diagnostic): string => {
    const { line = 1, column = 1, severity } = diagnostic;
    return `${report.file}:${line}:${column}: ${severity}: ${messageWithPath(diagnostic)}`;
  };
  const details = [...report.diagnostics.map(describe), ...omissionNote(report)].map(escaped).join("\n");
  const error = report.diagnostics.find(({ severity }) => severity === "error");
  if (error) return `<failure type="${escaped(error.tag)}" message="${escaped(error.message)}">${details}</failure>`;
  return details && `<system-out>${details}</system-out>`;
}

function escaped(text: string): string {
  return escapeAttribute(printable(text));
}
