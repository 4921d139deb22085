import { type Command, InvalidArgumentError, Option } from "commander";
import type { ModelFlags } from "../../checker/project/model-options.js";
import {
  DEFAULT_DATA_FOLDER,
  DEFAULT_HOST,
  DEFAULT_MAX_BODY_BYTES,
  DEFAULT_MAX_CONFIG_BYTES,
  DEFAULT_REQUEST_TIMEOUT_MS,
  LONGEST_REQUEST_TIMEOUT_MS,
} from "../../runtime/daemon/options.js";
import { LARGEST_PAYLOAD } from "../../runtime/yang/data.js";
import { declareModelFlags } from "./model.js";

export const DEFAULT_BGP_PORT = 1790;

export interface ServeOptions extends ModelFlags {
  readonly host: string;
  readonly port: number;
  readonly bgpHost?: string;
  readonly bgpPort?: number;
  readonly data?: string;
  readonly memory?: boolean;
  readonly credentials?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly maxBody: number;
  readonly maxConfig?: number;
  readonly allowOrigin?: string;
  readonly requestTimeout: number;
  readonly logLevel: string;
}

const EXAMPLES = `
Credentials come from --credentials, or else from YANGCAST_USER and YANGCAST_PASSWORD.
An address that is not loopback needs them. Logs go to standard error, one JSON object a line.
With --yang, --yang-library or --config, it is a validating RESTCONF stand-in for that model, and runs no BGP.

Examples:
  yangcast serve
  yangcast serve --memory --port 0 --bgp-port 0
  yangcast serve --yang models --allow-origin http://localhost:5173
  yangcast serve --host 0.0.0.0 --credentials login.txt --tls-cert cert.pem --tls-key key.pem`;

export function declare(command: Command): void {
  const port = wholeNumber(0, 65535);
  command
    .description("Run the RESTCONF server, the RIB and the BGP speaker.")
    .option("--host <address>", "the address for RESTCONF; one that is not loopback needs credentials", DEFAULT_HOST)
    .option("--port <number>", "the port for RESTCONF; 0 takes a free one", port, 8181)
    .option("--bgp-host <address>", `the address that BGP listens on and connects from (default: ${DEFAULT_HOST})`)
    .option("--bgp-port <number>", `the port for BGP; 0 takes a free one (default: ${DEFAULT_BGP_PORT})`, port)
    .option(
      "--data <dir>",
      `the folder for configuration and application routes (default: ${DEFAULT_DATA_FOLDER}; a stand-in keeps none)`,
    )
    .addOption(new Option("--memory", "keep nothing on disk").conflicts("data"))
    .option("--credentials <file>", "a file with one line, user:password, that every request must give")
    .option("--tls-cert <file>", "a certificate chain in PEM form, to serve HTTPS")
    .option("--tls-key <file>", "its private key in PEM form")
    .option(
      "--max-body <bytes>",
      "the largest request body; a larger one gets 413",
      wholeNumber(1, LARGEST_PAYLOAD),
      DEFAULT_MAX_BODY_BYTES,
    )
    .option(
      "--max-config <bytes>",
      `the largest configuration, as JSON without its routes, with one neighbor, peer group or BGP instance for each 512 bytes; a larger one gets 413 (default: ${DEFAULT_MAX_CONFIG_BYTES})`,
      wholeNumber(1, LARGEST_PAYLOAD),
    )
    .option(
      "--allow-origin <origin>",
      "let the web pages of this origin, such as http://localhost:5173, use the server",
    )
    .option(
      "--request-timeout <seconds>",
      "how long a client may take to send a request, or to accept more of a response",
      wholeNumber(1, LONGEST_REQUEST_TIMEOUT_MS / 1000),
      DEFAULT_REQUEST_TIMEOUT_MS / 1000,
    )
    .addOption(
      new Option("--log-level <level>", "the lowest level to log; debug shows every request")
        .choices(["debug", "info", "warn", "error", "silent"])
        .default("info"),
    );
  declareModelFlags(command).addHelpText("after", EXAMPLES);
}

function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Expected a whole number from ${least} to ${most}.`);
  };
}
