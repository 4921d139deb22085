import { once } from "node:events";
import { createServer, type IncomingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export interface Seen {
  method: string;
  url: string;
  headers: IncomingHttpHeaders;
  body: any;
}

/** A reply; an object body is sent as JSON. With no reply, the response is the handler's to end or not. */
export type Reply = { status?: number; headers?: Record<string, string>; body?: unknown } | void;

export function errorReply(status: number, tag: string, more: object = {}) {
  return { status, body: { errors: { error: [{ "error-type": "protocol", "error-tag": tag, ...more }] } } };
}

/** A loopback server that lasts for one test and records its requests. */
export async function mockServer(handle: (request: Seen, response: ServerResponse) => Reply) {
  const requests: Seen[] = [];
  const server = createServer((request, response) => {
    void text(request).then((sent) => {
      const seen = {
        method: request.method!,
        url: request.url!,
        headers: request.headers,
        body: sent && JSON.parse(sent),
      };
      requests.push(seen);
      const reply = handle(seen, response);
      if (!reply) return;
      response.writeHead(reply.status ?? 200, { "content-type": "application/json", ...reply.headers });
      response.end(typeof reply.body === "object" ? JSON.stringify(reply.body) : reply.body);
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.close();
    server.closeAllConnections();
  });
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
