import { isIPv6 } from "node:net";
import { type Logger, pino } from "pino";
import { isLoopback } from "../net/loopback.js";
import type { Limits } from "../restconf/server/http/body.js";
import { allowingOrigin } from "../restconf/server/http/cors.js";
import { fetchFrom } from "../restconf/server/http/fetch-transport.js";
import { basicAuthGuard, type Guard, sameSiteGuard } from "../restconf/server/http/guards.js";
import { HttpListener } from "../restconf/server/http/socket-transport.js";
import { RestconfService } from "../restconf/server/service.js";
import type { AnyFamilyStore, RibStore } from "../rib/index.js";
import type { Backend } from "./backend.js";
import { openBgpBackend } from "./bgp-backend.js";
import { Metrics } from "./metrics.js";
import { DEFAULT_HOST, DEFAULT_MAX_BODY_BYTES, DEFAULT_REQUEST_TIMEOUT_MS, type ServerOptions } from "./options.js";
import { type HttpEndpoint, preflight } from "./preflight.js";
import { openStandIn } from "./stand-in/backend.js";
import { cannotListen } from "./start-error.js";

export interface RunningServer {
  /** The scheme, host and port. With no port it is a name that no resolver knows, for use with `fetch` below. */
  readonly url: string;
  /** The port that the speaker listens on, if it does. */
  readonly bgpPort: number | undefined;
  /** The typed way to the same data. With `model` it is empty. */
  readonly store: RibStore;
  /** Answers a request in this process, with no socket. It takes a whole URL or a path. */
  readonly fetch: typeof fetch;
  /** Finishes the requests under way, ends the BGP sessions with a Cease and frees the ports and the folder. */
  readonly close: () => Promise<void>;
}

const NO_PORT_URL = "http://yangcast.invalid";

/** Starts the RIB store, the RESTCONF server and the BGP speaker; with `model`, only a RESTCONF server for that. */
export async function startServer(
  options: ServerOptions = {},
): Promise<{ readonly store: AnyFamilyStore } & RunningServer> {
  const endpoint = await preflight(options);
  const { model, logger = pino({ enabled: false }) } = options;
  const backend = await (model ? openStandIn(model, options, logger) : openBgpBackend(options, logger));
  const server = new Server(backend, options, logger);
  try {
    const url = endpoint ? await server.listenForHttp(endpoint) : NO_PORT_URL;
    const bgpPort = await server.listenForBgp();
    return { url, bgpPort, store: backend.store, fetch: server.fetchAt(url), close: () => server.close() };
  } catch (error) {
    await server.close();
    throw error;
  }
}

class Server {
  private readonly limits: Limits;
  private readonly authGuards: readonly Guard[];
  private readonly service: RestconfService;
  private listener: HttpListener | undefined;
  private closing: Promise<void> | undefined;

  constructor(
    private readonly backend: Backend,
    private readonly options: ServerOptions,
    private readonly logger: Logger,
  ) {
    const {
      credentials,
      maxBodyBytes = DEFAULT_MAX_BODY_BYTES,
      requestTimeoutMs = DEFAULT_REQUEST_TIMEOUT_MS,
    } = options;
    this.limits = { maxBodyBytes, requestTimeoutMs };
    this.authGuards = credentials ? [basicAuthGuard(credentials)] : [];
    const metrics = new Metrics(backend, logger);
    this.service = new RestconfService({
      ...backend,
      limits: this.limits,
      logger,
      pages: { "/metrics": { get: () => metrics.report() } },
      onAnswer: (method, status, seconds) => metrics.countRequest(method, status, seconds),
    });
  }

  /** Gives the server's URL. */
  async listenForHttp({ host, address, port }: HttpEndpoint): Promise<string> {
    const { tls, allowOrigin } = this.options;
    const origin = allowOrigin && new URL(allowOrigin).origin;
    const isLocal = isLoopback(address);
    const guarded = this.service.handler([sameSiteGuard(isLocal ? host : undefined, origin), ...this.authGuards]);
    const handler = origin ? allowingOrigin(origin, guarded) : guarded;
    const onError = (error: unknown): void => this.logger.error({ err: error }, "an HTTP connection failed");
    try {
      this.listener = await HttpListener.open(handler, { address, port, tls, ...this.limits, onError });
    } catch (error) {
      throw cannotListen("HTTP", host, port, error);
    }
    if (!isLocal && !tls) this.logger.warn({ host }, "without TLS, the password crosses the network in the clear");
    return `${tls ? "https" : "http"}://${isIPv6(host) ? `[${host}]` : host}:${this.listener.port}`;
  }

  async listenForBgp(): Promise<number | undefined> {
    const { bgpHost = DEFAULT_HOST, bgpPort } = this.options;
    if (bgpPort === undefined) return undefined;
    return this.backend.speaker?.listen(bgpHost, bgpPort).catch((error: unknown) => {
      throw cannotListen("BGP", bgpHost, bgpPort, error);
    });
  }

  fetchAt(url: string): typeof fetch {
    return fetchFrom(this.service.handler(this.authGuards), url);
  }

  close(): Promise<void> {
    return (this.closing ??= this.shutDown());
  }

  private async shutDown(): Promise<void> {
    this.service.close();
    await Promise.all([this.listener?.close(), this.backend.speaker?.close()]);
    await this.backend.close();
  }
}
