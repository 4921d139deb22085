import { encodeBase64 } from "../../yang/text.js";
import { NO_SUCH_API } from "../app-tags.js";
import { ConnectionError, errorsIn, RestconfError } from "./errors.js";
import { checkedTimeout, noticeClosedConnections, startTimer, withoutIdleLimits } from "./timeouts.js";

export interface ConnectionOptions {
  /** The server, such as `http://127.0.0.1:8181`. A path, if there is one, is the API root. */
  readonly url: string | URL;
  /** For Basic authentication. */
  readonly credentials?: { readonly user: string; readonly password: string };
  /** Sent with every request, such as a bearer token. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Milliseconds that a request may take, to the end of its answer. The default is 30,000. */
  readonly timeout?: number;
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface ApiRoot {
  /** Its path, unless the URL has one. */
  readonly root: string;
  /** A small resource that every server has below the root. */
  readonly probe: string;
}

export interface CallOptions {
  readonly signal?: AbortSignal;
  /** Overrides the client's. */
  readonly timeout?: number;
}

export interface Call extends CallOptions {
  readonly method: string;
  /** The path and query below the API root. */
  readonly resource: string;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body?: string;
}

export interface Answer {
  /** The method and URL, for messages. */
  readonly request: string;
  readonly status: number;
  readonly headers: Headers;
  readonly body: string;
}

const DEFAULT_TIMEOUT = 30_000;
const EVENT_STREAM = "text/event-stream";
const ACCEPT = "application/yang-data+json, application/json";

/** HTTP to one server. Its secrets are in private fields, which neither logging nor JSON reveals. */
export class Connection {
  readonly #root: string;
  readonly #headers: Headers;
  readonly #timeout: number;
  readonly #fetch: ConnectionOptions["fetch"];
  readonly #probe: string;
  #isApiKnown = false;
  #lastUsed = Number.POSITIVE_INFINITY;

  constructor(options: ConnectionOptions, { root, probe }: ApiRoot) {
    const url = serverUrl(options.url);
    this.#root = url.origin + (url.pathname.replace(/\/+$/, "") || root);
    this.#headers = commonHeaders(options.headers, options.credentials ?? credentialsIn(url));
    this.#timeout = checkedTimeout(options.timeout ?? DEFAULT_TIMEOUT);
    this.#fetch = options.fetch;
    this.#probe = probe;
  }

  /** Gives a successful answer, and throws for any other. */
  async require(call: Call): Promise<Answer> {
    const answer = await this.#exchange(call);
    if (!isSuccess(answer)) throw this.refusal(answer);
    return answer;
  }

  /** The same, but undefined when the resource does not exist. */
  async find(call: Call): Promise<Answer | undefined> {
    const answer = await this.#exchange(call);
    if (isSuccess(answer)) return answer;
    if (!isAbsence(answer)) throw this.refusal(answer);
    // With no content type, it may come from a web server that has no API here, as on OpenDaylight's port 8182.
    if (!answer.headers.has("content-type") && !(await this.#hasApi(call))) throw this.refusal(answer);
    return undefined;
  }

  /** Throws unless this server has answered, or now answers, as a RESTCONF API does. */
  async requireApi({ signal, timeout }: CallOptions = {}): Promise<void> {
    if (this.#isApiKnown) return;
    const answer = await this.#exchange({ method: "GET", resource: this.#probe, signal, timeout });
    if (!isFromApi(answer)) throw this.refusal(answer);
  }

  /** The body of an event stream, or undefined if the server has none there. The timeout covers only its start. */
  async openStream(resource: string, signal: AbortSignal): Promise<ReadableStream<Uint8Array> | undefined> {
    const call = { method: "GET", resource, headers: { accept: EVENT_STREAM }, signal };
    return this.#send(call, async ({ ok, headers, body }) => {
      if (ok && body && headers.get("content-type")?.startsWith(EVENT_STREAM)) return body;
      await body?.cancel();
      return undefined;
    });
  }

  refusal(answer: Answer): RestconfError {
    // Some servers quote the request's headers in their reports.
    const secret = this.#headers.get("authorization")?.split(" ").at(-1);
    const errors = errorsIn(secret ? answer.body.replaceAll(secret, "***") : answer.body);
    return new RestconfError(answer.request, answer.status, errors, remarkOn(answer.status));
  }

  async #hasApi({ signal, timeout }: CallOptions): Promise<boolean> {
    if (!this.#isApiKnown) await this.#exchange({ method: "GET", resource: this.#probe, signal, timeout });
    return this.#isApiKnown;
  }

  async #exchange(call: Call): Promise<Answer> {
    const answer = await this.#send(call, async (response, request) => {
      return { request, status: response.status, headers: response.headers, body: await response.text() };
    });
    this.#isApiKnown ||= isFromApi(answer);
    return answer;
  }

  async #send<Result>(
    { method, resource, body, signal, ...call }: Call,
    read: (response: Response, request: string) => Promise<Result>,
  ): Promise<Result> {
    if (!this.#fetch) await noticeClosedConnections(this.#lastUsed);
    signal?.throwIfAborted();
    const url = this.#root + resource;
    const request = `${method} ${url}`;
    const headers = new Headers(this.#headers);
    for (const [name, value] of Object.entries(call.headers ?? {})) if (value !== undefined) headers.set(name, value);
    const timeout = call.timeout ?? this.#timeout;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = startTimer(timeout, abort);
    signal?.addEventListener("abort", abort);
    // A browser's own fetch refuses to be called as a method of anything else.
    const send = this.#fetch ?? fetch;
    const limits = this.#fetch ? {} : withoutIdleLimits(timeout);
    try {
      // Following a redirect would hand the credentials, and the payload, to an address that nobody chose.
      const init = { method, headers, body, redirect: "manual", signal: controller.signal, ...limits } as const;
      return await read(await send(url, init), request);
    } catch (error) {
      signal?.throwIfAborted();
      const { aborted } = controller.signal;
      throw new ConnectionError(request, aborted ? `no whole answer in ${timeout} ms` : reasonOf(error), aborted);
    } finally {
      this.#lastUsed = performance.now();
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }
}

function isSuccess({ status }: Answer): boolean {
  return status >= 200 && status < 300;
}

/** Current OpenDaylight says 409 where others say 404. A 404 in a web server's own words means that the API is not there. */
function isAbsence({ status, headers, body }: Answer): boolean {
  const [error] = errorsIn(body);
  if (!error) return status === 404 && body.trim() === "" && !isWebPage(headers);
  // Older OpenDaylight reports a device that is not connected as missing data.
  if (error.appTag === NO_SUCH_API || /^Mount point .*does not exist/.test(error.message ?? "")) return false;
  return status === 404 || (status === 409 && error.tag === "data-missing");
}

function isFromApi(answer: Answer): boolean {
  if (isSuccess(answer)) return !isWebPage(answer.headers);
  const [error] = errorsIn(answer.body);
  return error !== undefined && error.appTag !== NO_SUCH_API;
}

function isWebPage(headers: Headers): boolean {
  return headers.get("content-type")?.includes("html") === true;
}

function remarkOn(status: number): string | undefined {
  if (status === 401) return "the credentials are missing or wrong";
  if (status === 404) return "there is no such resource, or no RESTCONF API at this root";
  // A browser shows a redirect as status 0.
  if (status === 0 || (status >= 300 && status < 400)) return "the server redirects; give the final URL";
  return undefined;
}

/** Node's fetch says only "fetch failed", and keeps the reason in the cause. */
function reasonOf(error: unknown): string {
  if (error instanceof AggregateError) return reasonOf(error.errors[0]);
  if (!(error instanceof Error)) return String(error);
  return error.cause === undefined ? error.message : reasonOf(error.cause);
}

// The messages below never quote what they refuse, since it may hold a password.

function serverUrl(text: string | URL): URL {
  const url = URL.canParse(String(text)) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.search || url.hash || url.pathname.includes("@")) {
    throw new RangeError("The server's URL must be like http://host:port or https://host/root, with no query");
  }
  if (/^\/(rests|restconf)\/(data|config|operational)(\/|$)/.test(url.pathname)) {
    throw new RangeError("The server's URL must end at the API root, such as /rests or /restconf, or have no path");
  }
  return url;
}

function credentialsIn({ username, password }: URL): ConnectionOptions["credentials"] {
  try {
    return username ? { user: decodeURIComponent(username), password: decodeURIComponent(password) } : undefined;
  } catch {
    throw new RangeError("The credentials in the server's URL must be percent-encoded");
  }
}

function commonHeaders(given: ConnectionOptions["headers"], credentials: ConnectionOptions["credentials"]): Headers {
  const headers = new Headers({ accept: ACCEPT });
  for (const [name, value] of Object.entries(given ?? {})) {
    try {
      headers.set(name, value);
    } catch {
      throw new RangeError(`The header ${JSON.stringify(name)} has a character that HTTP does not allow`);
    }
  }
  if (!credentials) return headers;
  if (typeof credentials.user !== "string") throw new RangeError("The credentials must be { user, password }");
  if (credentials.user.includes(":")) throw new RangeError("A user name cannot hold a colon");
  const token = encodeBase64(new TextEncoder().encode(`${credentials.user}:${credentials.password}`));
  headers.set("authorization", `Basic ${token}`);
  return headers;
}
