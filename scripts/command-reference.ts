// Renders docs/cli.md from the commands' own declarations, so that each flag is described in one place.
import type { Command, Option } from "commander";
import { createProgram } from "../cli/program.js";

const INTRODUCTION = `# Command line

<!-- Written by \`npm run generate\` from cli/flags. -->

\`yangcast COMMAND --help\` shows a command's flags and examples, and \`yangcast --version\` shows the version. A file named
\`-\` is standard input. Results go to standard output; progress and logs go to standard error.

| Exit code | Meaning |
| --- | --- |
| 0 | success |
| 1 | the input has an error, or a comparison found a difference |
| 2 | wrong use, or the model does not load |
`;

const ENVIRONMENT = `## Environment

| Variable | Does |
| --- | --- |
| \`YANGCAST_USER\`, \`YANGCAST_PASSWORD\` | the credentials that \`serve\` demands, and that commands with \`--server\` send |
| \`YANGCAST_CACHE_DIR\` | where compiled models are kept (default: \`yangcast\` in the user's cache folder) |
| \`NO_COLOR\`, \`FORCE_COLOR\` | turn colour in diagnostics off or on |
| \`GITHUB_WORKSPACE\` | \`--format github\` names files from this folder |
`;

/** Help text as Markdown that shows it unchanged. */
function escaped(text: string): string {
  return text.replace(/[\\|*_<$]/g, "\\$&");
}

function row(command: Command, option: Option): string {
  const description = command.createHelp().optionDescription(option).replaceAll('"', "");
  const flags = option.flags.replaceAll("|", "\\|");
  return `| \`${flags}\` | ${escaped(description)}${option.mandatory ? "; required" : ""} |`;
}

function table(heading: string, rows: readonly string[]): string[] {
  return rows.length > 0 ? [[`| ${heading} | Meaning |`, "| --- | --- |", ...rows].join("\n")] : [];
}

/** What a command's help says after its flags: notes, then examples. */
function epilogue(command: Command): string[] {
  let help = "";
  command.configureOutput({ writeOut: (part) => (help += part) }).outputHelp();
  const [notes = "", examples = ""] = help.slice(command.helpInformation().length).split(/^Examples?:$/m);
  const lines = examples.trim().replace(/^ {2}/gm, "");
  return [escaped(notes.trim()), `\`\`\`sh\n${lines}\n\`\`\``].filter((part) => part !== "");
}

export async function commandReference(): Promise<string> {
  const { commands } = await createProgram(() => {});
  const users = new Map<string, string[]>();
  for (const command of commands) {
    for (const option of command.options) {
      const text = row(command, option);
      users.set(text, [...(users.get(text) ?? []), command.name()]);
    }
  }
  const rowsByUsers = new Map<string, string[]>();
  for (const [text, names] of users) {
    const key = names.join(", ");
    rowsByUsers.set(key, [...(rowsByUsers.get(key) ?? []), text]);
  }
  const shared = [...rowsByUsers].filter(([names]) => names.includes(","));
  const sections = commands.map((command) => {
    const name = command.name();
    const operands = command.registeredArguments.map((each) => `| \`${each.name()}\` | ${escaped(each.description)} |`);
    const links = shared
      .filter(([names]) => names.split(", ").includes(name))
      .map(([names]) => `[${names}](#flags-of-${names.replaceAll(", ", "-")})`);
    return [
      `## ${name}`,
      `\`yangcast ${name} ${command.usage()}\``,
      escaped(command.description()),
      ...table("Operand", operands),
      ...table("Flag", rowsByUsers.get(name) ?? []),
      ...(links.length > 0 ? [`It also takes the flags of ${links.join("; ")}.`] : []),
      ...epilogue(command),
    ].join("\n\n");
  });
  const sharedSections = shared.map(([names, rows]) => [`## Flags of ${names}`, ...table("Flag", rows)].join("\n\n"));
  return `${INTRODUCTION}\n${[...sections, ...sharedSections, ENVIRONMENT].join("\n\n")}`;
}
