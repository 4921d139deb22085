import { type Command, InvalidArgumentError, Option } from "commander";
import {
  DEFAULT_HOST,
  DEFAULT_MAX_BODY_BYTES,
  DEFAULT_REQUEST_TIMEOUT_MS,
  LONGEST_REQUEST_TIMEOUT_MS,
} from "../../runtime/daemon/options.js";
import { LARGEST_PAYLOAD } from "../../runtime/yang/data.js";

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  readonly bgpHost: string;
  readonly bgpPort: number;
  readonly data: string;
  readonly memory?: boolean;
  readonly credentials?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly maxBody: number;
  readonly requestTimeout: number;
  readonly logLevel: string;
}

const EXAMPLES = `
Credentials come from --credentials, or else from YANGCAST_USER and YANGCAST_PASSWORD.
An address that is not loopback needs them. Logs go to standard error, one JSON object a line.

Examples:
  yangcast serve
  yangcast serve --memory --port 0 --bgp-port 0
  yangcast serve --host 0.0.0.0 --credentials login.txt --tls-cert cert.pem --tls-key key.pem`;

export function declare(command: Command): void {
  const port = wholeNumber(0, 65535);
  command
    .description("Run the RESTCONF server, the RIB and the BGP speaker.")
    .option("--host <address>", "address for RESTCONF", DEFAULT_HOST)
    .option("--port <number>", "port for RESTCONF; 0 takes a free one", port, 8181)
    .option("--bgp-host <address>", "address that BGP listens on and dials from", DEFAULT_HOST)
    .option("--bgp-port <number>", "port for BGP; 0 takes a free one", port, 1790)
    .option("--data <dir>", "folder for configuration and application routes", ".yangcast")
    .addOption(new Option("--memory", "keep nothing on disk").conflicts("data"))
    .option("--credentials <file>", "file with one line, user:password, that every request must give")
    .option("--tls-cert <file>", "certificate chain in PEM form, to serve HTTPS")
    .option("--tls-key <file>", "its private key in PEM form")
    .option("--max-body <bytes>", "largest request body", wholeNumber(1, LARGEST_PAYLOAD), DEFAULT_MAX_BODY_BYTES)
    .option(
      "--request-timeout <seconds>",
      "how long a client may take to send a request, or to accept more of an answer",
      wholeNumber(1, LONGEST_REQUEST_TIMEOUT_MS / 1000),
      DEFAULT_REQUEST_TIMEOUT_MS / 1000,
    )
    .addOption(
      new Option("--log-level <level>", "least level to log; debug shows every request")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default("info"),
    )
    .addHelpText("after", EXAMPLES);
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
