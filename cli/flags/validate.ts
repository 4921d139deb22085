import { type Command, InvalidArgumentError, Option } from "commander";
import type { Limits } from "../../checker/reports/summary.js";
import { declarePayloadFlags, type PayloadFlags } from "./payload.js";

const FORMATS = ["text", "json", "github", "sarif", "junit"] as const;

export interface ValidateFlags extends PayloadFlags, Limits {
  readonly format: (typeof FORMATS)[number];
}

const EXAMPLES = `
Examples:
  yangcast validate payloads/
  yangcast validate route.xml --yang models/ --format json
  yangcast validate "requests/**/*.http" --var peer=10.0.0.1 --format github --max-warnings 0`;

export function declare(command: Command): void {
  declarePayloadFlags(command)
    .description("Check XML, JSON and YAML payloads, .http files and Postman collections against the model.")
    .argument("[files...]", "files, folders, globs, or - for standard input (default: what yangcast.json names)")
    .addOption(
      new Option(
        "--format <format>",
        "the form of the report, which goes to standard output; with any but text, the summary goes to standard error",
      )
        .choices(FORMATS)
        .default("text"),
    )
    .option(
      "--max-warnings <count>",
      "exit 1 if the files, the model and the project file have more warnings than this",
      parseCount,
    )
    .option("--max-unchecked <count>", "exit 1 if more parts than this could not be checked; 0 allows none", parseCount)
    .addHelpText("after", EXAMPLES);
}

function parseCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number, 0 or more.");
  return Number(text);
}
