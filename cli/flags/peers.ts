import { type Command, Option } from "commander";
import { CREDENTIALS_HELP, declareRemoteFlags, type RemoteFlags } from "./remote.js";

export interface PeersOptions extends RemoteFlags {
  readonly rib?: string;
  readonly peer?: string;
  readonly state?: string;
}

const STATES = ["idle", "connect", "active", "opensent", "openconfirm", "established", "application"];

const EPILOGUE = `
${CREDENTIALS_HELP}

Examples:
  yangcast peers
  yangcast peers --state established --format json`;

export function declare(command: Command): void {
  command
    .description("List the BGP neighbors of a running server, with their sessions.")
    .option("--rib <id>", "only this BGP instance")
    .option("--peer <id>", "only this neighbor, by its address or BGP identifier")
    .addOption(new Option("--state <state>", "only neighbors in this state").choices(STATES))
    .addHelpText("after", EPILOGUE);
  declareRemoteFlags(command);
}
