// SARIF 2.1.0, which code scanning services read.
import { isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { packageVersion } from "../../generator/package.js";
import type { Diagnostic } from "../../runtime/yang/data.js";
import { printable } from "../../runtime/yang/text.js";
import { printableJson } from "../text/format.js";
import { messageWithPath, omissionNote, type Reporter } from "./report.js";

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";
const LEVELS = { error: "error", warning: "warning", info: "note" } as const;

export function createReporter(): Reporter {
  const tags: string[] = [];
  const results: object[] = [];
  const notifications: object[] = [];
  return {
    file(report) {
      const artifactLocation = { uri: uriOf(report.file) };
      for (const diagnostic of report.diagnostics) {
        if (!tags.includes(diagnostic.tag)) tags.push(diagnostic.tag);
        results.push(result(diagnostic, tags.indexOf(diagnostic.tag), artifactLocation));
      }
      for (const note of omissionNote(report)) {
        const locations = [{ physicalLocation: { artifactLocation } }];
        notifications.push({ level: "note", message: message(note), locations });
      }
      return "";
    },
    end({ failure }) {
      if (failure) notifications.push({ level: "error", message: message(failure) });
      const rules = tags.map((id) => ({ id, shortDescription: { text: id.replaceAll("-", " ") } }));
      const run = {
        tool: { driver: { name: "yangcast", version: packageVersion(), rules } },
        invocations: [{ executionSuccessful: !failure, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results,
      };
      return printableJson({ $schema: SCHEMA, version: "2.1.0", runs: [run] });
    },
  };
}

function result(diagnostic: Diagnostic, ruleIndex: number, artifactLocation: object): object {
  const { tag, severity, path, line = 1, column = 1 } = diagnostic;
  const location = {
    physicalLocation: { artifactLocation, region: { startLine: line, startColumn: column } },
    logicalLocations: path ? [{ fullyQualifiedName: path }] : undefined,
  };
  const text = message(messageWithPath(diagnostic));
  return { ruleId: tag, ruleIndex, level: LEVELS[severity], message: text, locations: [location] };
}

/** In a SARIF message braces mark arguments and `[text](target)` is a link. */
function message(text: string): { text: string } {
  return { text: printable(text).replace(/[{}]/g, "$&$&").replaceAll("](", "] (") };
}

function uriOf(file: string): string {
  return isAbsolute(file) ? pathToFileURL(file).href : file.split(sep).map(encodeURIComponent).join("/");
}
