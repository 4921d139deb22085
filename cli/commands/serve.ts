import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { readInput } from "../../checker/files/input.js";
import { loadConfig } from "../../checker/project/config.js";
import { loadProjectModel } from "../../checker/project/model.js";
import { type RunningServer, type ServerOptions, StartError, startServer } from "../../runtime/daemon/index.js";
import { createLog } from "../../runtime/daemon/log.js";
import { DEFAULT_DATA_FOLDER, DEFAULT_HOST } from "../../runtime/daemon/options.js";
import { StoreError } from "../../runtime/rib/store-error.js";
import { printable } from "../../runtime/yang/text.js";
import { environmentCredentials } from "../credentials.js";
import { CommandFailure } from "../failure.js";
import { DEFAULT_BGP_PORT, type ServeOptions } from "../flags/serve.js";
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
  allowOrigin: "check --allow-origin",
  tls: "check --tls-cert and --tls-key",
};

export async function run(_operands: string[], flags: ServeOptions): Promise<number> {
  const logger = createLog(flags.logLevel, process.stderr.fd);
  const options = { ...(await serverOptions(flags)), logger };
  const server = await start(options);
  // One bulk write would teach V8 that a request's objects live long, and make every later request dearer to collect.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const stopRequest = nextSignal();
  const { url, bgpPort } = server;
  logger.info({ url, bgpHost: options.bgpHost, bgpPort, data: options.data }, "listening");
  await writeOutput([
    `RESTCONF  ${url}\n`,
    `BGP       ${options.model ? "none: this is a stand-in for another model" : `${options.bgpHost} port ${bgpPort}`}\n`,
    `Data      ${options.data === undefined ? "in memory only" : printable(options.data)}\n`,
    options.model ? "" : `Page      ${url}/ui/\n`,
  ]);
  logger.info({ signal: await stopRequest }, "shutting down");
  await server.close();
  logger.info("stopped");
  return 0;
}

async function serverOptions(flags: ServeOptions): Promise<ServerOptions> {
  const { host, port, allowOrigin } = flags;
  const model = await loadStandInModel(flags);
  const { bgpHost = DEFAULT_HOST, bgpPort = DEFAULT_BGP_PORT, data = model ? undefined : DEFAULT_DATA_FOLDER } = flags;
  return {
    host,
    port,
    allowOrigin,
    ...(model ? { model, strict: flags.strict } : { bgpHost, bgpPort, maxConfigBytes: flags.maxConfig }),
    data: flags.memory ? undefined : data && resolve(data),
    credentials: flags.credentials === undefined ? environmentCredentials() : await readCredentials(flags.credentials),
    tls: await readTls(flags),
    maxBodyBytes: flags.maxBody,
    requestTimeoutMs: flags.requestTimeout * 1000,
  };
}

/** A project file counts only if it is named, so that a plain `serve` is the BGP server in any folder. */
async function loadStandInModel(flags: ServeOptions): Promise<ServerOptions["model"]> {
  if ([flags.yang, flags.yangLibrary, flags.config].every((flag) => flag === undefined)) {
    const stray = [flags.searchPath, flags.features, flags.exclude, flags.strict].some((flag) => flag !== undefined);
    if (stray) throw new CommandFailure("the flags for a model need its modules: name them with --yang");
    return undefined;
  }
  const project = flags.config === undefined ? undefined : await loadConfig(flags.config);
  const loaded = await loadProjectModel(flags, project);
  const { summarize } = await import("../../generator/summary.js");
  for (const line of summarize(loaded.warnings).lines) process.stderr.write(`${line}\n`);
  return loaded;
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
