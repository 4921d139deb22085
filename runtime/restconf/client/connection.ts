import { encodeBase64 } from "../../yang/text.js";
import { NO_SUCH_API } from "../app-tags.js";
import { ConnectionError, faultsIn, RestconfError } from "./errors.js";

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
/** A timer set for longer fires at once. */
const LONGEST_TIMEOUT = 2 ** 31 - 1;
const ACCEPT = "application/yang-data+json, application/json";

/** HTTP to one server. Its secrets are in private fields, which neither logging nor JSON reveals. */
export class Connection {
  readonly #root: string;
  readonly #headers: Headers;
  readonly #timeout: number;
  readonly #fetch: NonNullable<ConnectionOptions["fetch"]>;

  constructor(options: ConnectionOptions, defaultRoot: string) {
    const url = serverUrl(options.url);
    this.#root = url.origin + (url.pathname.replace(/\/+$/, "") || defaultRoot);
    this.#headers = commonHeaders(options.headers, options.credentials ?? credentialsIn(url));
    this.#timeout = checkedTimeout(options.timeout ?? DEFAULT_TIMEOUT);
    this.#fetch = options.fetch ?? ((target, init) => fetch(target, init));
  }

  /** Gives a successful answer, and throws for any other. */
  async require(call: Call): Promise<Answer> {
    const answer = await this.#exchange(call);
    if (!isSuccess(answer)) throw this.#refusal(answer);
    return answer;
  }

  /** The same, but undefined when the resource does not exist. */
  async find(call: Call): Promise<Answer | undefined> {
    const answer = await this.#exchange(call);
    if (isSuccess(answer)) return answer;
    if (isAbsence(answer)) return undefined;
    throw this.#refusal(answer);
  }

  async #exchange({ method, resource, body, signal, ...call }: Call): Promise<Answer> {
    signal?.throwIfAborted();
    const url = this.#root + resource;
    const request = `${method} ${url}`;
    const headers = new Headers(this.#headers);
    for (const [name, value] of Object.entries(call.headers ?? {})) if (value !== undefined) headers.set(name, value);
    const timeout = checkedTimeout(call.timeout ?? this.#timeout);
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, Math.min(timeout, LONGEST_TIMEOUT));
    signal?.addEventListener("abort", abort);
    // A browser's own fetch refuses to be called as a method of anything else.
    const send = this.#fetch;
    try {
      // Following a redirect would hand the credentials, and the payload, to an address that nobody chose.
      const response = await send(url, { method, headers, body, redirect: "manual", signal: controller.signal });
      return { request, status: response.status, headers: response.headers, body: await response.text() };
    } catch (error) {
      signal?.throwIfAborted();
      const { aborted } = controller.signal;
      throw new ConnectionError(request, aborted ? `no whole answer in ${timeout} ms` : reasonOf(error), aborted);
    } finally {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
    }
  }

  #refusal(answer: Answer): RestconfError {
    // Some servers quote the request's headers in their reports.
    const secret = this.#headers.get("authorization")?.split(" ").at(-1);
    const faults = faultsIn(secret ? answer.body.replaceAll(secret, "***") : answer.body);
    return new RestconfError(answer.request, answer.status, faults, remarkOn(answer.status));
  }
}

function isSuccess({ status }: Answer): boolean {
  return status >= 200 && status < 300;
}

/** Current OpenDaylight says 409 where others say 404. A web page that says 404 means that the API is not there. */
function isAbsence({ status, headers, body }: Answer): boolean {
  const [fault] = faultsIn(body);
  if (status === 404) return !headers.get("content-type")?.includes("html") && fault?.appTag !== NO_SUCH_API;
  return status === 409 && fault?.tag === "data-missing";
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
  if (credentials.user.includes(":")) throw new RangeError("A user name cannot hold a colon");
  const token = encodeBase64(new TextEncoder().encode(`${credentials.user}:${credentials.password}`));
  headers.set("authorization", `Basic ${token}`);
  return headers;
}

function checkedTimeout(timeout: number): number {
  if (timeout > 0) return timeout;
  throw new RangeError("The timeout must be a positive number of milliseconds");
}
