import type { Diagnostic } from "../../runtime/yang/data.js";
import { printable } from "../../runtime/yang/text.js";
import { type Excerpt, excerptsOf } from "./code-frame.js";
import { omissionNote } from "./report.js";
import type { FileResult, Reporter } from "./summary.js";

const STYLES = { error: "1;31", warning: "1;33", info: "1;36", good: "1;32", strong: "1", faint: "2" } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

export function createReporter(stream: { readonly isTTY?: boolean }): Reporter {
  const paint: Paint = usesColour(stream) ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m` : (_, text) => text;
  return {
    file: (result, source) => formatFile(result, source, paint),
    end: ({ passed, summary }) => `${paint(passed ? "good" : "error", summary)}\n`,
  };
}

function usesColour(stream: { readonly isTTY?: boolean }): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

function formatFile(result: FileResult, source: Uint8Array | undefined, paint: Paint): string {
  const { diagnostics } = result;
  if (diagnostics.length === 0) return "";
  // A line that starts with "::" would be a command to a GitHub Actions runner.
  const file = printable(result.file).replace(/^(?=\s*::)/, "./");
  const excerpts = source && excerptsOf(source, diagnostics);
  return [
    ...diagnostics.map((diagnostic) => formatDiagnostic(file, diagnostic, excerpts?.get(diagnostic), paint)),
    ...omissionNote(result).map((note) => `${paint("strong", `${file}:`)} ${note}\n\n`),
  ].join("");
}

function formatDiagnostic(file: string, diagnostic: Diagnostic, excerpt: Excerpt | undefined, paint: Paint): string {
  const { severity, tag, path, line, column = 1, message } = diagnostic;
  const place = paint("strong", line === undefined ? `${file}:` : `${file}:${line}:${column}:`);
  const lines = [`${place} ${paint(severity, `${severity}:`)} ${printable(message)} ${paint("faint", `[${tag}]`)}`];
  if (path && path !== "/") lines.push(paint("faint", `  at ${printable(path)}`));
  if (excerpt) {
    const gutter = (label: string): string => paint("faint", `  ${label.padStart(String(line).length)} |`);
    lines.push(`${gutter(String(line))} ${excerpt.text}`);
    lines.push(`${gutter("")} ${" ".repeat(excerpt.indent)}${paint(severity, "^")}`);
  }
  return `${lines.join("\n")}\n\n`;
}
