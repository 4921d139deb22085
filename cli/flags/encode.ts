import { type Command, Option } from "commander";
import type { Family } from "../../runtime/bgp/model.js";
import type { Dialect } from "../../runtime/bgp/options.js";

export interface EncodeOptions {
  readonly withdraw?: boolean;
  readonly addPath?: boolean;
  readonly extendedMessages?: boolean;
  readonly dialect: Dialect;
  readonly family?: Family;
}

const EXAMPLES = `
Examples:
  yangcast encode route.xml
  yangcast encode table.json --withdraw
  yangcast decode session.pcap --format json | yangcast encode - --dialect odl`;

export function declare(command: Command): void {
  const dialect = new Option("--dialect <dialect>", "write what the RFCs say, or what OpenDaylight reads");
  const family = new Option("--family <family>", "the family of a payload that names no module");
  command
    .description("Turn MCAST-VPN routes into UPDATE messages in hex, one a line.")
    .argument("<file>", "a route, a table or a RIB in XML or JSON, or the output of decode; - for standard input")
    .option("--withdraw", "withdraw the routes; they need no attributes")
    .option("--add-path", "write each route's path-id before it")
    .option("--extended-messages", "let a message have up to 65535 bytes, not 4096")
    .addOption(dialect.choices(["rfc", "odl"]).default("rfc"))
    .addOption(family.choices(["ipv4", "ipv6"]))
    .addHelpText("after", EXAMPLES);
}
