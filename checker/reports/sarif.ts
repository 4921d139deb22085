// SARIF 2.1.0, which code scanning services read.
import { dirname, isAbsolute, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { packageVersion } from "../../generator/package.js";
import type { Diagnostic } from "../../runtime/yang/data.js";
import { printable } from "../../runtime/yang/text.js";
import { pathWithin, repositoryRoot } from "../files/repository.js";
import { printableJson } from "../text/format.js";
import { messageWithPath, omissionNote } from "./report.js";
import { gapNotes, type Reporter } from "./summary.js";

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
    end({ failure, notices, unchecked, waived }) {
      for (const note of [...notices, ...gapNotes({ unchecked, waived })])
        notifications.push({ level: "note", message: message(note) });
      if (failure) notifications.push({ level: "error", message: message(failure) });
      const rules = tags.map((id) => ({ id, shortDescription: { text: id.replaceAll("-", " ") } }));
      const run = {
        tool: { driver: { name: "yangcast", version: packageVersion(), rules } },
        invocations: [{ executionSuccessful: !failure, toolExecutionNotifications: notifications }],
        columnKind: "utf16CodeUnits",
        results,
        properties: { unchecked, waived },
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

/** Code scanning looks a path up from the top of the repository, whatever folder the run was in. */
function uriOf(file: string): string {
  const path = pathWithin(repositoryRoot(".") ?? repositoryRoot(dirname(file)), file) ?? file;
  return isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join("/");
}
