import { type Command, Option } from "commander";
import type { ExplainOptions } from "../../runtime/mvpn/analysis/explanation.js";
import { type ConnectionFlags, CREDENTIALS_HELP, declareConnectionFlags } from "./remote.js";

export interface ExplainFlags extends Omit<ConnectionFlags, "server">, ExplainOptions {
  /** Absent when only files are read. */
  readonly server?: string;
  readonly addPath?: boolean;
  readonly format: "text" | "json" | "html";
}

const EPILOGUE = `
The exit code is 1 if a finding is an error. ${CREDENTIALS_HELP}

Examples:
  yangcast explain capture.pcap
  yangcast explain pe1.hex pe2.hex --source 203.0.113.9 --group 232.1.1.1
  yangcast explain --server http://127.0.0.1:8181 --format html > report.html`;

export function declare(command: Command): void {
  command
    .description("Work out the multicast VPNs and flows in a table of routes, and say why a flow does not arrive.")
    .argument("[files...]", "anything that decode reads, or a RIB saved as XML or JSON (default: read the server)")
    .option("--route-target <target>", "only the VPNs with this route target")
    .option("--source <address>", "tell the story of the flows from this customer source")
    .option("--group <address>", "tell the story of the flows to this customer group")
    .option("--add-path", "routes have path identifiers (learned from the OPENs, where the input has them)")
    .addOption(
      new Option("--format <format>", "html is the page, as one file with the routes inside")
        .choices(["text", "json", "html"])
        .default("text"),
    )
    .addHelpText("after", EPILOGUE);
  declareConnectionFlags(command).hook("preAction", () => {
    const isDefault = command.getOptionValueSource("server") === "default";
    if (isDefault && command.args.length > 0) command.setOptionValue("server", undefined);
  });
}
