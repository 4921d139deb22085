import { type Command, Option } from "commander";
import type { CompileFlags } from "../../checker/project/model-options.js";
import { declareCompileFlags } from "./model.js";

export interface DiffFlags extends CompileFlags {
  readonly format: "text" | "json";
}

const EXAMPLES = `
Examples:
  yangcast diff old-models/ new-models/
  yangcast diff acme@2024-01-01.yang acme@2025-06-01.yang -p vendor/ --format json`;

export function declare(command: Command): void {
  command
    .description("List what changed between two models, and exit 1 if a change breaks clients.")
    .argument("<old>", "a .yang file, folder, glob, .jar or .zip")
    .argument("<new>", "the same, after the change")
    .addOption(new Option("--format <format>", "how to print the changes").choices(["text", "json"]).default("text"));
  declareCompileFlags(command).addHelpText("after", EXAMPLES);
}
