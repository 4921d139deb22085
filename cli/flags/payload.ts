import { type Command, InvalidArgumentError, Option } from "commander";
import type { PayloadOptions } from "../../checker/project/payload-options.js";
import { BODY_METHODS, PAYLOAD_TYPES } from "../../checker/project/settings.js";
import { declareModelFlags } from "./model.js";

export interface PayloadFlags extends PayloadOptions {
  readonly var?: PayloadOptions["variables"];
}

const METHOD =
  "for a payload with a URL: POST, PUT or PATCH, or GET for a reply (default: the root may be the URL's target or a child of it)";
const TYPE =
  "config refuses state data; data demands mandatory state; edit is a NETCONF edit; partial is a filtered reply, which may lack mandatory nodes and the targets of references (default: the URL or the NETCONF envelope decides, else state is neither refused nor demanded)";

export function declarePayloadFlags(command: Command): Command {
  return declareModelFlags(command)
    .option(
      "--url <url>",
      "the RESTCONF URL that the payload is sent to or comes from (default: its root decides its place)",
    )
    .option("--method <method>", METHOD, parseMethod)
    .addOption(new Option("--type <type>", TYPE).choices(PAYLOAD_TYPES))
    .option("--var <name=value>", "the value of {{name}}, $name and ${name} (repeatable)", collectVariable);
}

function parseMethod(text: string): string {
  const method = BODY_METHODS.find((known) => known === text.toUpperCase());
  if (!method) throw new InvalidArgumentError(`Methods with a payload are ${BODY_METHODS.join(", ")}.`);
  return method;
}

function collectVariable(text: string, earlier: PayloadFlags["var"]): PayloadFlags["var"] {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Write it as name=value.");
  return { ...earlier, [text.slice(0, equals)]: text.slice(equals + 1) };
}
