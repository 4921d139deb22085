import type { Command } from "commander";
import { DEFAULT_DATA_FOLDER } from "../../runtime/daemon/options.js";

export interface BackupFlags {
  readonly data: string;
}

const EXAMPLES = `
The copy is a data folder itself: to restore it, serve from it with --data.

Examples:
  yangcast backup backups/monday
  yangcast backup --data /var/lib/yangcast backups/monday`;

export function declare(command: Command): void {
  command
    .description("Copy a server's configuration and application routes as they are at one instant, even while it runs.")
    .argument("<destination>", "the folder for the copy; it must not hold a store already")
    .option("--data <dir>", "the server's data folder", DEFAULT_DATA_FOLDER)
    .addHelpText("after", EXAMPLES);
}
