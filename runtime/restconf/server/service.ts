import type { Logger } from "pino";
import type { ModuleSpec } from "../../yang/schema.js";
import { printable, quote, shorten } from "../../yang/text.js";
import { NO_SUCH_API } from "../app-tags.js";
import { answer, serialize } from "./answer.js";
import type { Datastore } from "./datastore.js";
import {
  API_ROOTS,
  apiResource,
  HOST_META,
  HOST_META_JSON,
  modulePath,
  protocolState,
  streamPath,
} from "./discovery.js";
import { errorReport, methodNotAllowed, RestconfError, refusalOf } from "./errors.js";
import { type EventFeed, EventStream } from "./event-stream.js";
import { type Limits, receiveBody } from "./http/body.js";
import type { Guard } from "./http/guards.js";
import {
  ACCEPT_PATCH,
  answerType,
  bodyType,
  type Encoding,
  negotiate,
  notAcceptable,
  standardType,
} from "./http/media-types.js";
import { type HttpHandler, type HttpRequest, type HttpResponse, splitUrl } from "./http/messages.js";
import { payloadOf } from "./payload.js";
import { allowOnly, badQuery } from "./query.js";
import { readData } from "./read.js";
import { DATA_ROOT, READ_METHODS, readTarget } from "./target.js";
import { plainPatch, post, put, remove } from "./write.js";
import { yangPatch } from "./yang-patch.js";

/** Something at a fixed path that can only be read. */
interface Page {
  /** The query parameters that it takes. */
  readonly parameters?: readonly string[];
  get(request: HttpRequest, query: URLSearchParams): HttpResponse | Promise<HttpResponse>;
}

interface ServiceOptions {
  readonly datastore: Datastore;
  readonly feed: EventFeed;
  readonly limits: Limits;
  readonly logger: Logger;
  /** What is served besides RESTCONF, by path. */
  readonly pages: Readonly<Record<string, Page>>;
  readonly moduleSource: (module: ModuleSpec) => Promise<string>;
  readonly onAnswer: (method: string, status: number, seconds: number) => void;
}

const COMMON_HEADERS = { "cache-control": "no-cache", "x-content-type-options": "nosniff" };

/** A RESTCONF server, apart from its transport. Its model must include RESTCONF's own modules. */
export class RestconfService {
  private readonly pages: ReadonlyMap<string, Page>;
  private readonly streams = new Set<EventStream>();
  private isClosed = false;

  constructor(private readonly options: ServiceOptions) {
    const apiPages = this.apiPages();
    this.pages = new Map([
      ["/.well-known/host-meta", { get: () => answer(200, "application/xrd+xml", [HOST_META]) }],
      ["/.well-known/host-meta.json", { get: () => answer(200, "application/json", [HOST_META_JSON]) }],
      ...API_ROOTS.flatMap((root) => apiPages.map(([path, page]): [string, Page] => [root + path, page])),
      ...Object.entries(options.pages),
    ]);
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

  private async route(request: HttpRequest, guards: readonly Guard[]): Promise<HttpResponse> {
    for (const guard of guards) guard(request);
    if (this.isClosed) throw RestconfError.of(503, "operation-failed", "the server is shutting down");
    if (DATA_ROOT.test(request.url)) return this.serveData(request);
    const [path, queryText] = splitUrl(request.url);
    const page = this.pages.get(path.replace(/\/$/, ""));
    if (!page) throw unknownPath(path);
    if (!READ_METHODS.includes(request.method)) throw methodNotAllowed(request.method, READ_METHODS);
    if (request.method === "OPTIONS") return describeMethods(READ_METHODS);
    const query = new URLSearchParams(queryText);
    allowOnly(query, page.parameters ?? []);
    return page.get(request, query);
  }

  private async serveData(request: HttpRequest): Promise<HttpResponse> {
    const { datastore, feed, limits } = this.options;
    const { model } = datastore;
    const { method, origin } = request;
    const target = readTarget(model, request);
    if (method === "OPTIONS") return describeMethods(target.methods);
    if (method === "GET" || method === "HEAD") {
      const state = (member: string): unknown => protocolState(model, feed, origin, member) ?? datastore.state(member);
      return readData({ model, config: () => datastore.config(), state }, request, target);
    }
    const write = { datastore, request, target };
    if (method === "DELETE") return remove(write);
    const type = bodyType(request);
    const payload = payloadOf(await receiveBody(request, limits), type);
    if (method === "PATCH") return (type.isYangPatch ? yangPatch : plainPatch)(write, payload);
    return (method === "POST" ? post : put)(write, payload);
  }

  /** By their path below an API root. */
  private apiPages(): [string, Page][] {
    const {
      datastore: { model },
      feed,
    } = this.options;
    return [
      [
        "",
        { parameters: ["depth", "fields"], get: (request, query) => apiResource(model, "restconf", request, query) },
      ],
      ["/operations", { get: (request, query) => apiResource(model, "operations", request, query) }],
      [
        "/yang-library-version",
        { get: (request, query) => apiResource(model, "yang-library-version", request, query) },
      ],
      [streamPath(feed, "json"), { get: (request) => this.subscribe(request, "json") }],
      [streamPath(feed, "xml"), { get: (request) => this.subscribe(request, "xml") }],
      ...model.spec.modules.map((module): [string, Page] => [modulePath(module), this.modulePage(module)]),
    ];
  }

  private modulePage(module: ModuleSpec): Page {
    return {
      parameters: ["revision"],
      get: async (_, query) => {
        if (query.has("revision") && query.get("revision") !== module.revision) {
          throw badQuery(`this server has only revision ${module.revision} of ${module.name}`);
        }
        return answer(200, "application/yang", [await this.options.moduleSource(module)]);
      },
    };
  }

  private subscribe(request: HttpRequest, encoding: Encoding): HttpResponse {
    const name = "text/event-stream";
    if (!negotiate(request, [{ name }])) throw notAcceptable(name);
    const body: EventStream = new EventStream(this.options.feed, encoding, () => this.streams.delete(body));
    this.streams.add(body);
    return { status: 200, headers: { "content-type": name }, body };
  }

  private refuse(request: HttpRequest, error: unknown): HttpResponse {
    const refusal = refusalOf(error) ?? this.internalError(request, error);
    const type = answerType(request, "json") ?? standardType("json");
    const members = { "ietf-restconf:errors": errorReport(refusal) };
    const text = serialize(this.options.datastore.model.root, members, type.encoding);
    return answer(refusal.status, type.name, text, refusal.headers);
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
  const message = `nothing is served at ${quote(path)}; data is under ${roots}`;
  return new RestconfError(404, [{ tag: "invalid-value", appTag: NO_SUCH_API, message }]);
}
