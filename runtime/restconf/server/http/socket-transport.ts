import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Connections, connectionLimit } from "./connections.js";
import type { BodyStream, HttpHandler, HttpRequest } from "./messages.js";

/** A certificate chain and its private key, in PEM form. */
export interface TlsIdentity {
  readonly cert: string | Buffer;
  readonly key: string | Buffer;
}

interface ListenOptions {
  readonly address: string;
  readonly port: number;
  readonly tls: TlsIdentity | undefined;
  readonly requestTimeoutMs: number;
  readonly onError: (error: unknown) => void;
}

const SHUTDOWN_GRACE_MS = 3000;
const TIMEOUT_CHECK_MS = 1000;

/** Serves a handler over HTTP or HTTPS. */
export class HttpListener {
  private readonly connections = new Connections(connectionLimit());

  private constructor(
    private readonly server: Server,
    private readonly handler: HttpHandler,
    private readonly options: ListenOptions,
  ) {
    const serve = (incoming: IncomingMessage, outgoing: ServerResponse): void => {
      outgoing.once("close", this.connections.use(incoming.socket));
      this.answer(incoming, outgoing).catch((error: unknown) => {
        // Too late for an error report: a cut connection at least tells the client that the body is not whole.
        outgoing.destroy();
        options.onError(error);
      });
    };
    server.on("request", serve).on("checkContinue", serve);
    server.on("connection", (socket) => this.connections.add(socket));
  }

  static async open(handler: HttpHandler, options: ListenOptions): Promise<HttpListener> {
    const settings = {
      headersTimeout: options.requestTimeoutMs,
      // The handler times the bodies that it reads; this ends those that it refused unread.
      requestTimeout: 3 * options.requestTimeoutMs,
      connectionsCheckingInterval: TIMEOUT_CHECK_MS,
    };
    const server = options.tls
      ? (await import("node:https")).createServer({
          ...settings,
          ...options.tls,
          handshakeTimeout: options.requestTimeoutMs,
        })
      : createServer(settings);
    const listener = new HttpListener(server, handler, options);
    await once(server.listen(options.port, options.address), "listening");
    server.on("error", options.onError);
    return listener;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Takes no new connection, and gives the requests under way a moment to finish. */
  async close(): Promise<void> {
    const timer = setTimeout(() => this.connections.sockets.forEach((socket) => socket.destroy()), SHUTDOWN_GRACE_MS);
    const closed = once(this.server.close(), "close");
    // Clients open spare connections, which Node does not count as idle.
    for (const socket of this.connections.sockets) if (socket.bytesRead === 0) socket.destroy();
    await closed;
    clearTimeout(timer);
  }

  private async answer(incoming: IncomingMessage, outgoing: ServerResponse): Promise<void> {
    const { status, headers, body } = await this.handler(this.toHttpRequest(incoming, outgoing));
    // What is left of a refused body is read and dropped, or the client might never get to read the refusal.
    incoming.resume();
    outgoing.statusCode = status;
    for (const [name, value] of Object.entries(headers ?? {})) outgoing.setHeader(capitalize(name), value);
    if (typeof body === "string") outgoing.setHeader("Content-Length", Buffer.byteLength(body));
    if (typeof body === "object") await this.pump(body, outgoing);
    outgoing.end(typeof body === "string" ? body : undefined, () => {
      if (this.server.listening) return;
      // A client that is not reading, as of an event stream, would never close its half. Unread input would reset ours.
      if (incoming.complete) incoming.socket.destroySoon();
      else incoming.socket.end();
    });
  }

  private toHttpRequest(incoming: IncomingMessage, outgoing: ServerResponse): HttpRequest {
    const { method = "GET", url = "/", headers } = incoming;
    return {
      method,
      url,
      origin: `${this.options.tls ? "https" : "http"}://${headers.host ?? "localhost"}`,
      header: (name) => headers[name]?.toString(),
      body(): AsyncIterable<Uint8Array> {
        if (headers.expect !== undefined) outgoing.writeContinue();
        return incoming.iterator({ destroyOnReturn: false });
      },
    };
  }

  private async pump(stream: BodyStream, outgoing: ServerResponse): Promise<void> {
    outgoing.once("close", () => stream.close());
    try {
      while (outgoing.req.method !== "HEAD" && !outgoing.destroyed) {
        const piece = await stream.read();
        if (piece === undefined || outgoing.destroyed) return;
        if (!outgoing.write(piece)) await this.drained(outgoing);
      }
    } finally {
      stream.close();
    }
  }

  /** Waits until the client has taken what was written, and drops one that takes nothing. */
  private drained(outgoing: ServerResponse): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => outgoing.destroy(), this.options.requestTimeoutMs);
      const finish = (): void => {
        clearTimeout(timer);
        outgoing.off("drain", finish).off("close", finish);
        resolve();
      };
      outgoing.on("drain", finish).on("close", finish);
    });
  }
}

/** Case has no meaning in a header's name, but shell scripts look for the usual spelling. */
function capitalize(name: string): string {
  return name.replace(/\b(?:www|et|[a-z])/g, (start) => start.toUpperCase());
}
