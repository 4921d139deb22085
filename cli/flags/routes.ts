import { type Command, Option } from "commander";
import { ROUTE_FAMILIES } from "../../runtime/bgp/families.js";
import type { RouteFamily } from "../../runtime/bgp/model.js";
import { TABLE_NAMES, type TableName } from "../../runtime/mvpn/tables/held-route.js";
import { CREDENTIALS_HELP, declareRemoteFlags, type RemoteFlags } from "./remote.js";

const FAMILIES = [...ROUTE_FAMILIES, "all"];

export interface RoutesOptions extends RemoteFlags {
  readonly table?: TableName;
  readonly rib?: string;
  readonly peer?: string;
  readonly family?: RouteFamily | "all";
  readonly type?: string;
  readonly rd?: string;
  readonly routeTarget?: string;
  readonly source?: string;
  readonly group?: string;
  readonly originator?: string;
  readonly prefix?: string;
}

const EPILOGUE = `
${CREDENTIALS_HELP}

Examples:
  yangcast routes
  yangcast routes --type source-tree-join --group 232.1.1.1
  yangcast routes --prefix 203.0.113.9 --route-target 64500:100
  yangcast routes --peer 192.0.2.1 --table adj-rib-out --format json`;

export function declare(command: Command): void {
  command
    .description("List the MCAST-VPN or VPN-IP routes of a running server.")
    .addOption(
      new Option("--table <table>", "the table to list (default: loc-rib, or adj-rib-in with --peer)").choices(
        TABLE_NAMES,
      ),
    )
    .option("--rib <id>", "only this BGP instance, or this application RIB")
    .option("--peer <id>", "only this peer, by its BGP identifier or, on a yangcast server, its address")
    .addOption(
      new Option(
        "--family <family>",
        "the family to list; ipv4 and ipv6 are MCAST-VPN (default: those two, or the VPN-IP families with --prefix or a VPN-IP --type)",
      ).choices(FAMILIES),
    )
    .option("--type <type>", "only this route type, by number or by name, such as s-pmsi-a-d or vpn-unicast")
    .option(
      "--rd <distinguisher>",
      "only this route distinguisher; 64500:1 matches types 0 and 2, 0:64500:1 only type 0, and 64500L:1 only type 2",
    )
    .option("--route-target <target>", "only routes with this route target, such as 65000:1")
    .option("--source <address>", "only this multicast source, or * for a wildcard")
    .option("--group <address>", "only this multicast group, or * for a wildcard")
    .option("--originator <address>", "only routes with this originating router")
    .option("--prefix <prefix>", "only VPN-IP routes with this prefix or, given an address, those that contain it")
    .addHelpText("after", EPILOGUE);
  declareRemoteFlags(command);
}
