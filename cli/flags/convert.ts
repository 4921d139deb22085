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
    .description("Check a payload and write it as standard JSON or XML. One with errors gives no output.")
    .argument("<file>", "an XML, JSON or YAML payload, or - for standard input")
    .addOption(
      new Option(
        "--to <encoding>",
        "the encoding to write; several roots or list entries become several XML elements in a row, and comments are not kept",
      )
        .choices(["json", "xml"])
        .makeOptionMandatory(),
    )
    .addHelpText("after", EXAMPLES);
  declarePayloadFlags(command);
}
