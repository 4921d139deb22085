import { type Command, Option } from "commander";

export interface DecodeOptions {
  readonly addPath?: boolean;
  readonly format: "text" | "json" | "xml";
}

const EXAMPLES = `
Examples:
  yangcast decode session.pcap
  yangcast decode updates.hex --format json
  gzip -dc updates.mrt.gz | yangcast decode -`;

export function declare(command: Command): void {
  command
    .description("Explain BGP messages, and turn their MCAST-VPN and VPN-IP routes into payloads.")
    .argument("<file>", "hex text, raw bytes, pcap, pcapng, MRT or BMP; - for standard input")
    .option("--add-path", "routes have path identifiers (learned from the OPENs, where the input has them)")
    .addOption(new Option("--format <format>", "how to print").choices(["text", "json", "xml"]).default("text"))
    .addHelpText("after", EXAMPLES);
}
