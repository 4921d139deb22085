// GitHub Actions workflow commands, which show as annotations on a pull request.
import { isAbsolute, relative, resolve, sep } from "node:path";
import { printable } from "../../runtime/yang/text.js";
import { messageWithPath, omissionNote, type Reporter } from "./report.js";

const COMMANDS = { error: "error", warning: "warning", info: "notice" } as const;

export function createReporter(): Reporter {
  return {
    file(report) {
      const file = repositoryPath(report.file);
      const annotations = report.diagnostics.map((diagnostic) => {
        const { severity, line = 1, column = 1, tag } = diagnostic;
        return command(COMMANDS[severity], { file, line, col: column, title: tag }, messageWithPath(diagnostic));
      });
      return [...annotations, ...omissionNote(report).map((note) => command("notice", { file }, note))].join("");
    },
    end: ({ failure }) => (failure ? command("error", { title: "yangcast" }, failure) : ""),
  };
}

/** GitHub wants paths from the top of the repository, whatever folder a step runs in. */
function repositoryPath(file: string): string {
  const workspace = process.env.GITHUB_WORKSPACE;
  const inside = workspace && file !== "-" ? relative(workspace, resolve(file)) : "..";
  return (inside.split(sep)[0] === ".." || isAbsolute(inside) ? file : inside).replaceAll(sep, "/");
}

function command(name: string, properties: Record<string, string | number>, message: string): string {
  const list = Object.entries(properties).map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${list.join(",")}::${escaped(message, /[%\r\n]/g)}\n`;
}

function escaped(text: string, special: RegExp): string {
  return printable(text.replace(special, encodeURIComponent));
}
