import type { Command } from "commander";
import { type CompileFlags, collect } from "./model.js";

export interface TreeOptions extends Omit<CompileFlags, "path"> {
  readonly searchPath?: readonly string[];
  readonly path?: string;
}

const EXAMPLES = `
Examples:
  yangcast tree models/ietf-interfaces.yang
  yangcast tree --path /bgp-rib:application-rib/tables/mvpn-routes-ipv4`;

export function declare(command: Command): void {
  command
    .description("Print the tree diagram (RFC 8340) of YANG modules, with groupings expanded.")
    .argument("[source...]", "a .yang file or a folder of them (default: yang, or else the bundled model)")
    .option("--path <path>", "print only the node at this path, such as /module:top/child")
    .option("-p, --search-path <dir>", "also search this folder for imports (repeatable)", collect)
    .option("--features <list>", "the features that are on, as module:feature,... (default: all)", collect)
    .option("--strict", "refuse modules that bend the RFCs")
    .option("--config <file>", "the project file (default: the nearest yangcast.json)")
    .addHelpText("after", EXAMPLES);
}
