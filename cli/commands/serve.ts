import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { type Logger, pino } from "pino";
import { readInput } from "../../checker/files/input.js";
import { type RunningServer, type ServerOptions, StartError, startServer } from "../../runtime/daemon/index.js";
import { StoreError } from "../../runtime/rib/store-error.js";
import { printable } from "../../runtime/yang/text.js";
import { environmentCredentials } from "../credentials.js";
import { CommandFailure } from "../failure.js";
import type { ServeOptions } from "../flags/serve.js";
import { writeOutput } from "../output.js";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** What to do about each option of `startServer` that an error can blame. */
const ADVICE: Readonly<Record<string, string>> = {
  host: "choose another with --host",
  port: "choose another with --port",
  bgpHost: "choose another with --bgp-host",
  bgpPort: "choose another with --bgp-port",
  data: "name a folder with --data, or use --memory",
  credentials: "set YANGCAST_USER and YANGCAST_PASSWORD, or use --credentials",
  tls: "check --tls-cert and --tls-key",
};

export async function run(_operands: string[], flags: ServeOptions): Promise<number> {
  const logger = createLogger(flags.logLevel);
  const options = { ...(await serverOptions(flags)), logger };
  const server = await start(options);
  // One bulk write would teach V8 that a request's objects live long, and make every later request dearer to collect.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const stopRequest = nextSignal();
  const { url, bgpPort } = server;
  logger.info({ url, bgpHost: flags.bgpHost, bgpPort, data: options.data }, "listening");
  await writeOutput([
    `RESTCONF  ${url}\n`,
    `BGP       ${flags.bgpHost} port ${bgpPort}\n`,
    `Data      ${options.data === undefined ? "in memory only" : printable(options.data)}\n`,
  ]);
  logger.info({ signal: await stopRequest }, "shutting down");
  await server.close();
  logger.info("stopped");
  return 0;
}

function createLogger(level: string): Logger {
  const formatters = { level: (label: string): object => ({ level: label }) };
  return pino({ level, base: null, formatters, timestamp: pino.stdTimeFunctions.isoTime }, pino.destination(2));
}

async function serverOptions(flags: ServeOptions): Promise<ServerOptions> {
  const { host, port, bgpHost, bgpPort } = flags;
  return {
    host,
    port,
    bgpHost,
    bgpPort,
    data: flags.memory ? undefined : flags.data && resolve(flags.data),
    credentials: flags.credentials === undefined ? environmentCredentials() : await readCredentials(flags.credentials),
    tls: await readTls(flags),
    maxBodyBytes: flags.maxBody,
    requestTimeoutMs: flags.requestTimeout * 1000,
  };
}

async function readCredentials(file: string): Promise<ServerOptions["credentials"]> {
  const [, user, password] =
    /^([^:\r\n]+):([^\r\n]+)[\r\n]*$/.exec(new TextDecoder().decode(await readInput(file))) ?? [];
  if (user && password) return { user, password };
  throw new CommandFailure(`${printable(file)} must hold one line, user:password`);
}

async function readTls({ tlsCert, tlsKey }: ServeOptions): Promise<ServerOptions["tls"]> {
  if (tlsCert === undefined && tlsKey === undefined) return undefined;
  if (tlsCert === undefined || tlsKey === undefined) throw new CommandFailure("--tls-cert and --tls-key go together");
  return { cert: Buffer.from(await readInput(tlsCert)), key: Buffer.from(await readInput(tlsKey)) };
}

async function start(options: ServerOptions): Promise<RunningServer> {
  try {
    return await startServer(options);
  } catch (error) {
    if (error instanceof StoreError) throw new CommandFailure(error.message);
    if (error instanceof StartError) throw new CommandFailure(`${error.message}; ${ADVICE[error.option]}`);
    throw error;
  }
}

/** Only the first signal is caught, so that a second one ends the process at once. */
function nextSignal(): Promise<NodeJS.Signals> {
  return new Promise((settle) => {
    const onSignal = (signal: NodeJS.Signals): void => {
      for (const each of SIGNALS) process.off(each, onSignal);
      settle(signal);
    };
    for (const each of SIGNALS) process.on(each, onSignal);
  });
}
