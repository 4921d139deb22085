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
    .option(
      "-p, --search-path <dir>",
      "also search this folder and its subfolders, glob, .jar or .zip for imports (repeatable)",
      collect,
    )
    .option(
      "--features <list>",
      "the features that are on, as module:a,b or module: for none; a module that is not named has all on",
      collectList,
    )
    .option("--exclude <glob>", "leave out the modules with this name, file name or folder (repeatable)", collect)
    .option(
      "--yang-library <file>",
      "load exactly the modules, revisions, features and deviations that this RFC 8525 or RFC 7895 document lists",
    )
    .option(
      "--strict",
      "apply the RFCs to the letter, without OpenDaylight's dialect or any tolerance for slips in modules",
    )
    .option("--config <file>", "the project file (default: the nearest yangcast.json)");
}

export function declareModelFlags(command: Command): Command {
  command.option(
    "--yang <source>",
    "a .yang file, folder, glob, .jar or .zip to use in place of the bundled model (repeatable)",
    collect,
  );
  return declareCompileFlags(command).option(
    "--no-cache",
    "compile the modules without the cache, whose folder YANGCAST_CACHE_DIR sets",
  );
}
