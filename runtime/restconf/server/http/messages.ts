// Requests and responses apart from their transport, so that one handler serves both sockets and `fetch`.

export interface HttpRequest {
  readonly method: string;
  /** The path and the query, still percent-encoded. */
  readonly url: string;
  /** The scheme and the authority by which the client reached us. */
  readonly origin: string;
  /** Takes a name in lower case. */
  header(name: string): string | undefined;
  /** Can be read once. */
  body(): AsyncIterable<Uint8Array>;
}

/** A body that is made as it is read. */
export interface BodyStream {
  /** The next piece, or `undefined` at the end. */
  read(): Promise<string | undefined>;
  /** Frees what the stream holds and ends a waiting `read`. The transport always calls it. */
  close(): void;
}

export type HttpHeaders = Readonly<Record<string, string>>;

export interface HttpResponse {
  readonly status: number;
  readonly headers?: HttpHeaders;
  readonly body?: string | BodyStream;
}

export type HttpHandler = (request: HttpRequest) => Promise<HttpResponse>;

/** The path of a request's URL, and its query without the "?". */
export function splitUrl(url: string): [path: string, query: string] {
  const mark = url.indexOf("?");
  return mark < 0 ? [url, ""] : [url.slice(0, mark), url.slice(mark + 1)];
}
