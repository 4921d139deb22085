// GitHub Actions workflow commands, which show as annotations on a pull request.
import { sep } from "node:path";
import { printable } from "../../runtime/yang/text.js";
import { pathWithin } from "../files/repository.js";
import { messageWithPath, omissionNote } from "./report.js";
import { gapNotes, type Reporter } from "./summary.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice" } as const;

export function createReporter(): Reporter {
  return {
    file(result) {
      const file = repositoryPath(result.file);
      const annotations = result.diagnostics.map((diagnostic) => {
        const { severity, line = 1, column = 1, tag } = diagnostic;
        return command(COMMANDS[severity], { file, line, col: column, title: tag }, messageWithPath(diagnostic));
      });
      return [...annotations, ...omissionNote(result).map((note) => command("notice", { file }, note))].join("");
    },
    end(result) {
      const title = { title: "yangcast" };
      const notes = [...result.notices, ...gapNotes(result)].map((note) => command("notice", title, note));
      return notes.join("") + (result.failure ? command("error", title, result.failure) : "");
    },
  };
}

/** GitHub wants paths from the top of the repository, whatever folder a step runs in. */
function repositoryPath(file: string): string {
  return (pathWithin(process.env.GITHUB_WORKSPACE, file) ?? file).replaceAll(sep, "/");
}

function command(name: string, properties: Record<string, string | number>, message: string): string {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${list.join(",")}::${escaped(message, /[%\r\n]/g)}\n`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
