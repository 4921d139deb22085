import { type Command, Option } from "commander";
import { CREDENTIALS_HELP, declareRemoteFlags, type RemoteFlags } from "./remote.js";

const TABLES = ["loc-rib", "adj-rib-in", "effective-rib-in", "adj-rib-out", "application-rib"] as const;

export type TableName = (typeof TABLES)[number];

export interface RoutesOptions extends RemoteFlags {
  readonly table?: TableName;
  readonly rib?: string;
  readonly peer?: string;
  readonly family?: "ipv4" | "ipv6";
  readonly type?: string;
  readonly rd?: string;
  readonly routeTarget?: string;
  readonly source?: string;
  readonly group?: string;
}

const EPILOGUE = `
${CREDENTIALS_HELP}

Examples:
  yangcast routes
  yangcast routes --type source-tree-join --group 232.1.1.1
  yangcast routes --peer 192.0.2.1 --table adj-rib-out --format json`;

export function declare(command: Command): void {
  command
    .description("List the MCAST-VPN routes of a running server.")
    .addOption(
      new Option("--table <table>", "the table to list (default: loc-rib, or adj-rib-in with --peer)").choices(TABLES),
    )
    .option("--rib <id>", "only this BGP instance, or this application RIB")
    .option("--peer <id>", "only this peer, by its BGP identifier")
    .addOption(new Option("--family <family>", "only this family").choices(["ipv4", "ipv6"]))
    .option("--type <type>", "only this route type, by name or number")
    .option("--rd <distinguisher>", "only this route distinguisher")
    .option("--route-target <target>", "only routes with this route target, such as 65000:1")
    .option("--source <address>", "only this multicast source")
    .option("--group <address>", "only this multicast group")
    .addHelpText("after", EPILOGUE);
  declareRemoteFlags(command);
}
