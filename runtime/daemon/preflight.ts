// What can be found wrong with the options before anything is opened.
import { lookup } from "node:dns/promises";
import { isLoopback } from "../net/loopback.js";
import { misnaming } from "../rib/misnamed.js";
import { LARGEST_PAYLOAD } from "../yang/data.js";
import { quote } from "../yang/text.js";
import { DEFAULT_HOST, LONGEST_REQUEST_TIMEOUT_MS, type ServerOptions } from "./options.js";
import { cannotListen, StartError } from "./start-error.js";

export interface HttpEndpoint {
  readonly host: string;
  /** What the host resolved to. It is bound as it is, so that what was checked is what listens. */
  readonly address: string;
  readonly port: number;
}

const NAMES = [
  "port",
  "host",
  "bgpPort",
  "bgpHost",
  "data",
  "credentials",
  "tls",
  "maxBodyBytes",
  "maxConfigBytes",
  "requestTimeoutMs",
  "allowOrigin",
  "model",
  "strict",
  "logger",
] satisfies (keyof ServerOptions)[];

/** Gives where to listen for HTTP, if anywhere. */
export async function preflight(options: ServerOptions): Promise<HttpEndpoint | undefined> {
  const { host = DEFAULT_HOST, port, credentials } = options;
  checkValues(options);
  checkOrigin(options);
  checkModel(options);
  await checkTls(options);
  if (port === undefined) return undefined;
  const { address } = await lookup(host).catch((error: unknown) => {
    throw cannotListen("HTTP", host, port, error);
  });
  if (credentials || isLoopback(address)) return { host, address, port };
  throw new StartError("credentials-needed", "credentials", `${host} is not loopback, so the server needs credentials`);
}

function checkValues(options: ServerOptions): void {
  const misnamed = misnaming(options, NAMES, { folder: "data" });
  if (misnamed) throw new StartError("invalid-option", misnamed.written, misnamed.message);
  for (const name of ["host", "bgpHost", "data"] as const) {
    // Node takes an empty host for every address.
    if (options[name] === "") throw new StartError("invalid-option", name, `${name} is empty`);
  }
  const ranges = [
    ["maxBodyBytes", LARGEST_PAYLOAD],
    ["maxConfigBytes", LARGEST_PAYLOAD],
    ["requestTimeoutMs", LONGEST_REQUEST_TIMEOUT_MS],
  ] as const;
  for (const [name, most] of ranges) {
    const value = options[name];
    if (value === undefined || (Number.isInteger(value) && value >= 1 && value <= most)) continue;
    throw new StartError("invalid-option", name, `${name} must be a whole number from 1 to ${most}`);
  }
  const { credentials } = options;
  if (credentials && (!credentials.user || !credentials.password || credentials.user.includes(":"))) {
    throw new StartError("invalid-option", "credentials", 'credentials need a user name with no ":", and a password');
  }
}

function checkOrigin({ allowOrigin }: ServerOptions): void {
  if (allowOrigin === undefined || (/^https?:\/\/[^/?#@*]+\/?$/i.test(allowOrigin) && URL.canParse(allowOrigin)))
    return;
  const message = `${quote(allowOrigin)} is not one origin: a scheme, a host and perhaps a port, as in http://localhost:5173`;
  throw new StartError("invalid-option", "allowOrigin", message);
}

function checkModel({ model, bgpPort }: ServerOptions): void {
  if (model === undefined) return;
  if (!isModel(model) && !isModel((model as { model?: unknown } | null)?.model)) {
    throw new StartError("invalid-option", "model", "model must be the model of an SDK, or what loadModel resolves to");
  }
  if (bgpPort !== undefined)
    throw new StartError("invalid-option", "bgpPort", "a server for another model runs no BGP");
}

/** Not by its class, since the command's bundle has a copy of that. */
function isModel(value: unknown): boolean {
  return typeof value === "object" && value !== null && "spec" in value;
}

async function checkTls({ tls }: ServerOptions): Promise<void> {
  if (!tls) return;
  const { createSecureContext } = await import("node:tls");
  try {
    if (!tls.cert?.length || !tls.key?.length) throw new Error("one of them is empty");
    createSecureContext(tls);
  } catch (cause) {
    const message = `the TLS certificate and key are not a pair in PEM form (${(cause as Error).message})`;
    throw new StartError("invalid-option", "tls", message, { cause });
  }
}
