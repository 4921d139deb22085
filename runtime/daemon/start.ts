import { isIPv6 } from "node:net";
import { type Logger, pino } from "pino";
import { isLoopback } from "../net/loopback.js";
import type { Limits } from "../restconf/server/http/body.js";
import { fetchFrom } from "../restconf/server/http/fetch-transport.js";
import { basicAuthGuard, type Guard, sameSiteGuard } from "../restconf/server/http/guards.js";
import { HttpListener } from "../restconf/server/http/socket-transport.js";
import { RestconfService } from "../restconf/server/service.js";
import type { RibStore as PublicRibStore } from "../rib/index.js";
import { RibStore } from "../rib/store.js";
import { reviewConfig } from "../speaker/config/review.js";
import { Speaker } from "../speaker/speaker.js";
import type { JsonObject } from "../yang/data.js";
import { printable } from "../yang/text.js";
import { Metrics } from "./metrics.js";
import { moduleSource } from "./module-source.js";
import { DEFAULT_HOST, DEFAULT_MAX_BODY_BYTES, DEFAULT_REQUEST_TIMEOUT_MS, type ServerOptions } from "./options.js";
import { type HttpEndpoint, preflight } from "./preflight.js";
import { RibDatastore } from "./rib-datastore.js";
import { ribFeed } from "./rib-feed.js";
import { cannotListen } from "./start-error.js";

export interface RunningServer {
  /** The scheme, host and port. With no port it is a name that no resolver knows, for use with `fetch` below. */
  readonly url: string;
  /** The port that the speaker listens on, if it does. */
  readonly bgpPort: number | undefined;
  /** The typed way to the same data. */
  readonly store: PublicRibStore;
  /** Answers a request in this process, with no socket. It takes a whole URL or a path. */
  readonly fetch: typeof fetch;
  /** Finishes the requests under way, ends the BGP sessions with a Cease and frees the ports and the folder. */
  readonly close: () => Promise<void>;
}

const NO_PORT_URL = "http://yangcast.invalid";

/** Starts the RIB store, the RESTCONF server and the BGP speaker. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const endpoint = await preflight(options);
  const server = new Server(await RibStore.open({ folder: options.data }), options);
  try {
    const url = endpoint ? await server.listenForHttp(endpoint) : NO_PORT_URL;
    const bgpPort = await server.listenForBgp();
    return { url, bgpPort, store: server.store, fetch: server.fetchAt(url), close: () => server.close() };
  } catch (error) {
    await server.close();
    throw error;
  }
}

class Server {
  private readonly logger: Logger;
  private readonly limits: Limits;
  private readonly authGuards: readonly Guard[];
  private readonly speaker: Speaker;
  private readonly service: RestconfService;
  private listener: HttpListener | undefined;
  private closing: Promise<void> | undefined;
  /** The settings already reported as having no effect. */
  private reported = new Set<string>();

  constructor(
    readonly store: RibStore,
    private readonly options: ServerOptions,
  ) {
    const { logger = pino({ enabled: false }), credentials } = options;
    const { maxBodyBytes = DEFAULT_MAX_BODY_BYTES, requestTimeoutMs = DEFAULT_REQUEST_TIMEOUT_MS } = options;
    this.logger = logger;
    this.limits = { maxBodyBytes, requestTimeoutMs };
    this.authGuards = credentials ? [basicAuthGuard(credentials)] : [];
    this.speaker = new Speaker({ rib: store, logger });
    const metrics = new Metrics(store, this.speaker);
    this.service = new RestconfService({
      datastore: new RibDatastore(store, this.speaker, logger),
      feed: ribFeed(store),
      limits: this.limits,
      logger,
      pages: { "/metrics": { get: () => metrics.report() } },
      moduleSource,
      onAnswer: (method, status, seconds) => metrics.countRequest(method, status, seconds),
    });
    this.configure(store.config);
    store.onConfig((config) => this.configure(config));
  }

  /** Gives the server's URL. */
  async listenForHttp({ host, address, port }: HttpEndpoint): Promise<string> {
    const { tls } = this.options;
    const isLocal = isLoopback(address);
    const handler = this.service.handler([sameSiteGuard(isLocal ? host : undefined), ...this.authGuards]);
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
    return this.speaker.listen(bgpHost, bgpPort).catch((error: unknown) => {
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
    await Promise.all([this.listener?.close(), this.speaker.close()]);
    await this.store.close();
  }

  private configure(config: JsonObject): void {
    this.speaker.configure(config);
    const findings = reviewConfig(config);
    for (const { path, message } of findings) {
      if (!this.reported.has(path)) this.logger.warn({ path: printable(path) }, printable(message));
    }
    this.reported = new Set(findings.map(({ path }) => path));
  }
}
