import { type Command, InvalidArgumentError, Option } from "commander";
import { BODY_METHODS, PAYLOAD_TYPES } from "../../checker/project/config.js";
import { declareModelFlags } from "./model.js";

export function declarePayloadFlags(command: Command): Command {
  return declareModelFlags(command)
    .option("--url <url>", "the RESTCONF URL of the payload (default: its root decides its place)")
    .option("--method <method>", "for a payload with a URL: POST, PUT or PATCH, or GET for a response", parseMethod)
    .addOption(new Option("--type <type>", "config refuses state data; data demands it").choices(PAYLOAD_TYPES))
    .option("--var <name=value>", "the value of {{name}}, $name and ${name} (repeatable)", collectVariable);
}

function parseMethod(text: string): string {
  const method = BODY_METHODS.find((known) => known === text.toUpperCase());
  if (!method) throw new InvalidArgumentError(`Methods with a payload are ${BODY_METHODS.join(", ")}.`);
  return method;
}

function collectVariable(text: string, earlier: ReadonlyMap<string, string> = new Map()): Map<string, string> {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as name=value.");
  return new Map([...earlier, [text.slice(0, equals), text.slice(equals + 1)]]);
}
