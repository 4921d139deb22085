import { setImmediate as nextTurn } from "node:timers/promises";
import { RestconfError } from "../errors.js";
import type { BodyStream, HttpRequest } from "./messages.js";

export interface Limits {
  readonly maxBodyBytes: number;
  /** How long a client may take to send a request, and to accept the next piece of a response. */
  readonly requestTimeoutMs: number;
}

/** How much text is made in one turn of the event loop. */
export const PIECE_LENGTH = 64 * 1024;

export async function receiveBody(request: HttpRequest, limits: Limits): Promise<Uint8Array> {
  const coding = request.header("content-encoding") ?? "identity";
  if (coding.toLowerCase() !== "identity") {
    throw RestconfError.of(415, "invalid-value", `Content-Encoding ${coding} is not supported; send the body as it is`);
  }
  if (Number(request.header("content-length")) > limits.maxBodyBytes) throw tooBig(limits);
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(tooSlow(limits)), limits.requestTimeoutMs);
  });
  try {
    return await Promise.race([collect(request, limits), deadline]);
  } finally {
    clearTimeout(timer);
  }
}

async function collect(request: HttpRequest, limits: Limits): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  try {
    for await (const chunk of request.body()) {
      size += chunk.length;
      if (size > limits.maxBodyBytes) break;
      chunks.push(chunk);
    }
  } catch {
    throw RestconfError.of(400, "malformed-message", "the body was cut short");
  }
  if (size > limits.maxBodyBytes) throw tooBig(limits);
  return Buffer.concat(chunks, size);
}

function tooBig({ maxBodyBytes }: Limits): RestconfError {
  return RestconfError.of(413, "too-big", `the body is larger than this server's limit of ${maxBodyBytes} bytes`);
}

function tooSlow({ requestTimeoutMs }: Limits): RestconfError {
  const message = `the body did not arrive within ${requestTimeoutMs / 1000} s`;
  return RestconfError.of(408, "operation-failed", message, { headers: { connection: "close" } });
}

/** Short text as a string, and long text as a stream that lets other work run between its pieces. */
export function bodyOf(chunks: Iterable<string>): string | BodyStream {
  const iterator = chunks[Symbol.iterator]();
  let piece = nextPiece(iterator);
  if (piece.length < PIECE_LENGTH) return piece;
  return {
    async read(): Promise<string | undefined> {
      await nextTurn();
      const ready = piece;
      piece = nextPiece(iterator);
      return ready === "" ? undefined : ready;
    },
    close: () => void iterator.return?.(),
  };
}

function nextPiece(chunks: Iterator<string>): string {
  let piece = "";
  while (piece.length < PIECE_LENGTH) {
    const chunk = chunks.next();
    if (chunk.done) break;
    piece += chunk.value;
  }
  return piece;
}
