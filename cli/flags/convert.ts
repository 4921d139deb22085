import { type Command, Option } from "commander";
import { declarePayloadFlags, type PayloadFlags } from "./payload.js";

export interface ConvertFlags extends PayloadFlags {
  readonly to: "json" | "xml";
}

const EXAMPLES = `
Examples:
  yangcast convert route.xml --to json
  yangcast convert - --to xml --yang models/ < route.json`;

export function declare(command: Command): void {
  command
    .description("Check a payload and write it as standard JSON or XML.")
    .argument("<file>", "an XML or JSON payload, or - for standard input")
    .addOption(new Option("--to <encoding>", "the encoding to write").choices(["json", "xml"]).makeOptionMandatory())
    .addHelpText("after", EXAMPLES);
  declarePayloadFlags(command);
}
