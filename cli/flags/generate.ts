import { type Command, Option } from "commander";
import type { CompileFlags } from "../../checker/project/model-options.js";
import { collect, declareCompileFlags } from "./model.js";

export interface GenerateFlags extends CompileFlags {
  readonly out?: string;
  readonly path?: readonly string[];
  readonly check?: boolean;
  readonly watch?: boolean;
}

const EXAMPLES = `
Examples:
  yangcast generate
  yangcast generate models/ -p vendor/ --out src/sdk
  yangcast generate nokia-conf.yang --path /nokia-conf:configure/service/vprn/mvpn
  yangcast generate --check`;

export function declare(command: Command): void {
  command
    .description("Write a TypeScript SDK, a JSON Schema and a reference for YANG modules.")
    .argument(
      "[source...]",
      "a .yang file, folder, glob, .jar or .zip (default: the sources of yangcast.json, or else yang)",
    )
    .option("--out <dir>", "the folder to write to (default: the out of yangcast.json, or else generated)")
    .option(
      "--path <path>",
      "write an SDK for this subtree only, such as /module:top/child; rules that read other nodes are then not checked (repeatable)",
      collect,
    )
    .option("--check", "write nothing; name each stale, missing and left-over file, and exit 1 if there is one")
    .addOption(
      new Option(
        "--watch",
        "generate now and whenever a module is saved; a broken edit is reported, and the watch goes on",
      ).conflicts("check"),
    );
  declareCompileFlags(command).addHelpText("after", EXAMPLES);
}
