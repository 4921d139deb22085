import { getHeapStatistics } from "node:v8";
import { TextError } from "../../runtime/yang/text.js";

/** Each of these starts a line, a value, an escape or a variable, which is held as several objects. */
const STARTS_PIECE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\r\n,[{\\$]/.test(String.fromCharCode(byte))),
);
const HEAP_FOR_BYTE = 8;

const FORMATS = {
  "request file": { heapForPiece: 800, advice: "split it, keep large bodies in files of their own" },
  "YAML file": { heapForPiece: 3000, advice: "split it, write it as JSON" },
};

/** Unlike XML and JSON payloads, these files are held whole, and Node cannot recover once its heap is full. */
export function checkRoom(content: Uint8Array | string, format: keyof typeof FORMATS): void {
  const source = typeof content === "string" ? Buffer.from(content) : content;
  const { heapForPiece, advice } = FORMATS[format];
  const limit = getHeapStatistics().heap_size_limit;
  let needed = source.length * HEAP_FOR_BYTE;
  for (let at = 0; at < source.length && needed <= limit; at++) needed += STARTS_PIECE[source[at]!]! * heapForPiece;
  if (needed <= limit) return;
  const message = `the ${format} is too large for the memory; ${advice}, or raise Node's --max-old-space-size`;
  throw new TextError(message, { line: 1, column: 1 }, "too-big");
}
