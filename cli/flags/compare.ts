import { type Command, Option } from "commander";
import type { DifferenceFormat } from "../../checker/reports/differences.js";
import { declarePayloadFlags, type PayloadFlags } from "./payload.js";

export interface CompareFlags extends PayloadFlags {
  readonly format: DifferenceFormat;
}

const FORMATS: readonly DifferenceFormat[] = ["text", "json", "yang-patch"];
const FORMAT = "text for people, json for scripts, or a YANG Patch (RFC 8072) whose targets are relative to --url";

const EXAMPLES = `
Exit codes: 0 the data is the same, 1 it differs, 2 the files cannot be compared.

Examples:
  yangcast compare running.xml intended.yaml
  yangcast compare old.json new.json --format yang-patch --url /rests/data/bgp-rib:application-rib=192.0.2.9`;

export function declare(command: Command): void {
  command
    .description("Show how the data in two payloads differs, whatever their encodings.")
    .argument("<old>", "an XML, JSON or YAML payload, or - for standard input")
    .argument("<new>", "the payload to compare it with")
    .addOption(new Option("--format <format>", FORMAT).choices(FORMATS).default("text"))
    .addHelpText("after", EXAMPLES);
  declarePayloadFlags(command);
}
