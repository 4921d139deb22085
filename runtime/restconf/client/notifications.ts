// Reads RESTCONF notifications from server-sent events (RFC 8040, section 6.4).
import { isObject, type JsonObject } from "../../yang/data.js";
import { memberNamed, parseOrNothing } from "./errors.js";

/** The signal frees the connection even if the notifications are never read. */
export function notificationsIn(body: ReadableStream<Uint8Array>, signal: AbortSignal): AsyncIterable<JsonObject> {
  const reader = body.getReader();
  const close = (): void => {
    signal.removeEventListener("abort", close);
    reader.cancel().catch(() => {});
  };
  signal.addEventListener("abort", close);
  if (signal.aborted) close();
  return read(reader, close);
}

async function* read(reader: ReadableStreamDefaultReader<Uint8Array>, close: () => void): AsyncGenerator<JsonObject> {
  const decoder = new TextDecoder();
  let pending = "";
  try {
    for (;;) {
      // A connection that breaks ends the stream as an overflow does: the reader must subscribe and read again.
      const chunk = await reader.read().catch(() => undefined);
      if (!chunk || chunk.done) return;
      const events = (pending + decoder.decode(chunk.value, { stream: true })).split(/\r?\n\r?\n/);
      pending = events.pop()!;
      for (const event of events) {
        const lines = event.split(/\r?\n/).filter((line) => line.startsWith("data:"));
        const data = parseOrNothing(lines.map((line) => line.slice("data:".length)).join("\n"));
        const notification = memberNamed(data, "notification");
        if (isObject(notification)) yield notification;
      }
    }
  } finally {
    close();
  }
}
