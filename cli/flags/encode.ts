import { type Command, Option } from "commander";
import { ROUTE_FAMILIES } from "../../runtime/bgp/families.js";

export type { EncodingOptions as EncodeOptions } from "../../runtime/capture/encode/encoding.js";

const EXAMPLES = `
Examples:
  yangcast encode route.xml
  yangcast encode table.json --withdraw
  yangcast decode session.pcap --format json | yangcast encode - --dialect odl`;

export function declare(command: Command): void {
  const dialect = new Option("--dialect <dialect>", "write what the RFCs say, or what OpenDaylight reads");
  const family = new Option(
    "--family <family>",
    "the family of routes that name no module: ipv4 and ipv6 are MCAST-VPN, the others VPN-IP; without it, the likeliest is taken, with a warning",
  );
  command
    .description("Turn MCAST-VPN and VPN-IP routes into UPDATE messages in hex, one a line.")
    .argument("<file>", "a route, a table or a RIB in XML or JSON, or the output of decode; - for standard input")
    .option("--withdraw", "withdraw the routes; they need no attributes")
    .option("--add-path", "write each route's path-id before it")
    .option("--extended-messages", "let a message have up to 65535 bytes, not 4096")
    .addOption(dialect.choices(["rfc", "odl"]).default("rfc"))
    .addOption(family.choices(ROUTE_FAMILIES))
    .addHelpText("after", EXAMPLES);
}
