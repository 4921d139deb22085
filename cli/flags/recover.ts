import type { Command } from "commander";
import { DEFAULT_DATA_FOLDER } from "../../runtime/daemon/options.js";

export interface RecoverFlags {
  readonly data: string;
}

const EXAMPLES = `
The exit code is 0 if everything was recovered, and 1 if something may be missing or outdated.

Examples:
  yangcast recover --data /var/lib/yangcast recovered
  yangcast serve --data recovered`;

export function declare(command: Command): void {
  command
    .description("Copy the readable records of a damaged data folder into a new one.")
    .argument("<destination>", "the folder for the copy; it must not hold a store already")
    .option("--data <dir>", "the damaged data folder, which is left as it is", DEFAULT_DATA_FOLDER)
    .addHelpText("after", EXAMPLES);
}
