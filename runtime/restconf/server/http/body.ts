import { setImmediate as nextTurn } from "node:timers/promises";
import type { BodyStream } from "./messages.js";

export interface Limits {
  readonly maxBodyBytes: number;
  /** How long a client may take to send a request, and to accept the next piece of a response. */
  readonly requestTimeoutMs: number;
}

/** How much text is made in one turn of the event loop. */
export const PIECE_LENGTH = 64 * 1024;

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
