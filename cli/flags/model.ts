import type { Command } from "commander";

/** The parser of a flag that may be repeated. */
export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function collectList(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, ...value.split(",").flatMap((item) => item.trim() || [])];
}

export function declareCompileFlags(command: Command): Command {
  return command
    .option("-p, --search-path <dir>", "also search this folder for imports (repeatable)", collect)
    .option("--features <list>", "the features that are on, as module:feature,... (default: all)", collectList)
    .option("--strict", "apply the RFCs to the letter, without OpenDaylight's dialect")
    .option("--config <file>", "the project file (default: the nearest yangcast.json)");
}

export function declareModelFlags(command: Command): Command {
  return declareCompileFlags(
    command.option("--yang <source>", "a .yang file or folder to use, not the bundled model (repeatable)", collect),
  );
}
