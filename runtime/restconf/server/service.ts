import type { Logger } from "pino";
import type { DataPath } from "../../yang/paths.js";
import { printable, quote, shorten } from "../../yang/text.js";
import { answer, serialize } from "./answer.js";
import type { Datastore } from "./datastore.js";
import { type Description, protocolState, streamPath } from "./discovery.js";
import { errorReport, methodNotAllowed, RestconfError, refusalOf } from "./errors.js";
import { type EventFeed, EventLog } from "./event-log.js";
import { EventStream } from "./event-stream.js";
import type { Limits } from "./http/body.js";
import type { Guard } from "./http/guards.js";
import {
  ACCEPT_PATCH,
  answerType,
  bodyType,
  ENCODINGS,
  type Encoding,
  negotiate,
  notAcceptable,
  standardType,
} from "./http/media-types.js";
import { type HttpHandler, type HttpRequest, type HttpResponse, splitUrl } from "./http/messages.js";
import { Uploads } from "./http/uploads.js";
import { refuseOperation } from "./operations.js";
import { type Page, type PageEntry, protocolPages } from "./pages.js";
import { allowOnly } from "./query.js";
import { readData } from "./read.js";
import { DATA_ROOT, noSuchApi, OPERATION_ROOT, READ_METHODS, readTarget } from "./target.js";
import { writeData } from "./write.js";

/** Answers a GET or a HEAD for any path in one folder. `undefined` means that nothing is there. */
export type Site = (request: HttpRequest) => HttpResponse | undefined | Promise<HttpResponse | undefined>;

interface ServiceOptions extends Description {
  readonly datastore: Datastore;
  readonly limits: Limits;
  readonly logger: Logger;
  /** What is served besides RESTCONF, by path. */
  readonly pages: Readonly<Record<string, Page>>;
  /** The same for whole folders, by a path such as "/ui". */
  readonly sites?: Readonly<Record<string, Site>>;
  readonly onAnswer: (method: string, status: number, seconds: number) => void;
}

const COMMON_HEADERS = { "cache-control": "no-cache", "x-content-type-options": "nosniff" };

/** A RESTCONF server, apart from its transport. Its model must include RESTCONF's own modules. */
export class RestconfService {
  private readonly pages: ReadonlyMap<string, Page>;
  private readonly uploads: Uploads;
  private readonly streams = new Set<EventStream>();
  private isClosed = false;

  constructor(private readonly options: ServiceOptions) {
    const { datastore, modules, feeds, pages, limits } = options;
    const streams = feeds.flatMap((feed) => this.streamPages(feed));
    this.pages = new Map([...protocolPages(datastore.model, modules, streams), ...Object.entries(pages)]);
    this.uploads = new Uploads(limits);
  }

  /** Answers the requests that pass the guards. */
  handler(guards: readonly Guard[]): HttpHandler {
    return async (request) => {
      const start = performance.now();
      const response = await this.route(request, guards).catch((error: unknown) => this.refuse(request, error));
      const { status } = response;
      const seconds = (performance.now() - start) / 1000;
      this.options.onAnswer(request.method, status, seconds);
      // Never a body or an error message, which may hold a secret.
      const facts = { method: request.method, url: printable(request.url), status, ms: Math.round(seconds * 1000) };
      if (status < 400 || status === 404) this.options.logger.debug(facts, "request answered");
      else this.options.logger.info(facts, "request refused");
      return { ...response, headers: { ...COMMON_HEADERS, ...response.headers } };
    };
  }

  /** Ends the event streams, and refuses the requests still to come. */
  close(): void {
    this.isClosed = true;
    for (const stream of this.streams) stream.close();
  }

  private async route(given: HttpRequest, guards: readonly Guard[]): Promise<HttpResponse> {
    for (const guard of guards) guard(given);
    if (this.isClosed) throw RestconfError.of(503, "operation-failed", "the server is shutting down");
    // Scripts join a base that ends in a slash to a path that starts with one, and OpenDaylight accepts that.
    const request = given.url.startsWith("//") ? { ...given, url: given.url.replace(/^\/+/, "/") } : given;
    if (DATA_ROOT.test(request.url) || OPERATION_ROOT.test(request.url)) return this.serveData(request);
    const [path, queryText] = splitUrl(request.url);
    const page = this.pages.get(path.replace(/\/$/, ""));
    const site = page ? undefined : this.options.sites?.[/^\/[^/]*/.exec(path)?.[0] ?? "/"];
    if (!page && !site) throw unknownPath(path);
    if (!READ_METHODS.includes(request.method)) throw methodNotAllowed(request.method, READ_METHODS);
    if (request.method === "OPTIONS") return describeMethods(READ_METHODS);
    const query = new URLSearchParams(queryText);
    if (page) allowOnly(query, page.parameters ?? []);
    const response = await (page?.get(request, query) ?? site?.(request));
    if (!response) throw unknownPath(path);
    return response;
  }

  private async serveData(request: HttpRequest): Promise<HttpResponse> {
    const { datastore } = this.options;
    const { model } = datastore;
    const { method, origin } = request;
    const target = readTarget(model, request);
    if (method === "OPTIONS") return describeMethods(target.methods);
    if (method === "GET" || method === "HEAD") {
      const state = (member: string, path: DataPath): unknown =>
        protocolState(this.options, origin, member) ?? datastore.state(member, path);
      return readData({ model, config: () => datastore.config(), state }, request, target);
    }
    if (method === "DELETE") return writeData({ datastore, request, target });
    // A wrong type is refused before the upload. With no type there may be no body, which is another error.
    const type = request.header("content-type") === undefined ? undefined : bodyType(request);
    return this.uploads.withBody(request, (bytes) => {
      if (!target.node.isData) refuseOperation(model, request, target.path, bytes);
      if (bytes.length === 0) throw RestconfError.of(400, "invalid-value", "the request needs a body");
      return writeData({ datastore, request, target, body: { bytes, type: type ?? bodyType(request) } });
    });
  }

  private streamPages(feed: EventFeed): PageEntry[] {
    const log = new EventLog(feed);
    return ENCODINGS.map((encoding) => [
      streamPath(feed, encoding),
      { get: (request) => this.subscribe(request, log, encoding) },
    ]);
  }

  private subscribe(request: HttpRequest, log: EventLog, encoding: Encoding): HttpResponse {
    const name = "text/event-stream";
    if (!negotiate(request, [{ name }])) throw notAcceptable(name);
    const body: EventStream = new EventStream(log, encoding, () => this.streams.delete(body));
    this.streams.add(body);
    return { status: 200, headers: { "content-type": name }, body };
  }

  private refuse(request: HttpRequest, error: unknown): HttpResponse {
    const refusal = refusalOf(error) ?? this.internalError(request, error);
    const type = answerType(request, "json") ?? standardType("json");
    const members = { "ietf-restconf:errors": errorReport(refusal) };
    const text = serialize(this.options.datastore.model.root, members, type.encoding);
    return answer(refusal.status, type.name, text, refusal.details.headers);
  }

  private internalError({ method, url }: HttpRequest, error: unknown): RestconfError {
    this.options.logger.error({ method, url: printable(shorten(url)), err: error }, "request failed");
    return RestconfError.of(500, "operation-failed", "the server failed; its log says why");
  }
}

function describeMethods(methods: readonly string[]): HttpResponse {
  const allow = methods.join(", ");
  return { status: 200, headers: methods.includes("PATCH") ? { allow, "accept-patch": ACCEPT_PATCH } : { allow } };
}

function unknownPath(path: string): RestconfError {
  const roots = "/rests/data, /restconf/data, /restconf/config and /restconf/operational";
  return noSuchApi(`nothing is served at ${quote(path)}; data is under ${roots}`);
}
