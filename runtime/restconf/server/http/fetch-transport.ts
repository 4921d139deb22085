import type { BodyStream, HttpHandler, HttpRequest, HttpResponse } from "./messages.js";

/** A `fetch` that hands each request to the handler, whatever host its URL names. A bare path is taken from `base`. */
export function fetchFrom(handler: HttpHandler, base: string): typeof fetch {
  return async (input, init) => {
    const request = new Request(typeof input === "string" ? new URL(input, base) : input, init);
    request.signal.throwIfAborted();
    const response = await untilAborted(handler(toHttpRequest(request)), request.signal);
    return new Response(toWebBody(response, request), { status: response.status, headers: response.headers });
  };
}

function toHttpRequest(request: Request): HttpRequest {
  const { origin, pathname, search } = new URL(request.url);
  return {
    method: request.method,
    url: pathname + search,
    origin,
    header: (name) => request.headers.get(name) ?? undefined,
    body: () => request.body ?? new Blob([]).stream(),
  };
}

function untilAborted(answer: Promise<HttpResponse>, signal: AbortSignal): Promise<HttpResponse> {
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason));
    answer.then(resolve, reject);
  });
}

function toWebBody({ body }: HttpResponse, request: Request): string | ReadableStream<Uint8Array> | null {
  const isWanted = request.method !== "HEAD";
  if (typeof body !== "object") return isWanted ? (body ?? null) : null;
  if (isWanted) return toWebStream(body, request);
  body.close();
  return null;
}

function toWebStream(stream: BodyStream, request: Request): ReadableStream<Uint8Array> {
  let isCancelled = false;
  return new ReadableStream({
    start(): void {
      request.signal.addEventListener("abort", () => stream.close());
    },
    async pull(controller): Promise<void> {
      const piece = await stream.read();
      request.signal.throwIfAborted();
      if (isCancelled) return;
      if (piece !== undefined) return controller.enqueue(Buffer.from(piece));
      stream.close();
      controller.close();
    },
    cancel(): void {
      isCancelled = true;
      stream.close();
    },
  });
}
