import { type Command, Option } from "commander";
import type { CompileFlags } from "../../checker/project/model-options.js";
import { declareCompileFlags } from "./model.js";

export interface GenerateOptions extends CompileFlags {
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
}

const EXAMPLES = `
Examples:
  yangcast generate
  yangcast generate models/ -p vendor/ --out src/sdk
  yangcast generate --check`;

export function declare(command: Command): void {
  command
    .description("Write a TypeScript SDK, a JSON Schema and a reference for YANG modules.")
    .argument("[source...]", "a .yang file or a folder of them (default: yang)")
    .option("--out <dir>", "the folder to write to (default: generated)")
    .option("--check", "write nothing; name the files that are out of date, and exit 1 if there are any")
    .addOption(new Option("--watch", "generate again whenever a module is saved").conflicts("check"));
  declareCompileFlags(command).addHelpText("after", EXAMPLES);
}
