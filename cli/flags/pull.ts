import type { Command } from "commander";
import { type ConnectionFlags, CREDENTIALS_HELP, declareConnectionFlags } from "./remote.js";

export interface PullFlags extends ConnectionFlags {
  readonly out: string;
}

const EXAMPLES = `
${CREDENTIALS_HELP}

Examples:
  yangcast pull --server http://127.0.0.1:8181 --out yang
  yangcast generate yang --yang-library yang/yang-library.json`;

export function declare(command: Command): void {
  declareConnectionFlags(command)
    .description("Save the YANG modules and the YANG library of a RESTCONF server.")
    .option("--out <dir>", "the folder to write to; files of the same names are replaced, and others stay", "yang")
    .addHelpText("after", EXAMPLES);
}
