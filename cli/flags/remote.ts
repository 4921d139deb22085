import { type Command, InvalidArgumentError, Option } from "commander";

/** The flags of a command that reads from a running server. */
export interface ConnectionFlags {
  readonly server: string;
  readonly style?: "rfc8040" | "draft";
  readonly timeout: number;
}

/** Those of a command that lists what it reads. */
export interface RemoteFlags extends ConnectionFlags {
  readonly format: "text" | "json";
}

export const CREDENTIALS_HELP = "Credentials come from YANGCAST_USER and YANGCAST_PASSWORD.";

function seconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Give a positive number of seconds.");
}

export function declareConnectionFlags(command: Command): Command {
  return command
    .option("--server <url>", "a yangcast server or OpenDaylight; a path is the API root", "http://127.0.0.1:8181")
    .addOption(
      new Option(
        "--style <style>",
        "the server's URL style (default: the first that has data, of /rests/data, draft URLs and /restconf/data)",
      ).choices(["rfc8040", "draft"]),
    )
    .option("--timeout <seconds>", "how long each request may take", seconds, 30);
}

export function declareRemoteFlags(command: Command): Command {
  return declareConnectionFlags(command).addOption(
    new Option("--format <format>", "text is a table without its empty columns, and json is one array")
      .choices(["text", "json"])
      .default("text"),
  );
}
