import type { Command } from "commander";
import type { CompileFlags } from "../../checker/project/model-options.js";
import { declareCompileFlags } from "./model.js";

export interface TreeFlags extends CompileFlags {
  readonly path?: string;
}

const EXAMPLES = `
Examples:
  yangcast tree models/ietf-interfaces.yang
  yangcast tree --path /bgp-rib:application-rib/tables/mvpn-routes-ipv4`;

export function declare(command: Command): void {
  command
    .description("Print the tree diagram (RFC 8340) of YANG modules, with groupings expanded.")
    .argument(
      "[source...]",
      "a .yang file, folder, glob, .jar or .zip (default: the sources of yangcast.json, then yang, then the bundled model)",
    )
    .option("--path <path>", "print only the node at this path, such as /module:top/child, under its ancestors");
  declareCompileFlags(command).addHelpText("after", EXAMPLES);
}
