import { TextError, toUtf8 } from "../../runtime/yang/text.js";
import { IDENTIFIER } from "../parse/statement.js";

/** The first group is what precedes a colon, the second the value of an `xmlns`, which may stand inside a JSON string. */
const MENTION = new RegExp(
  `(?<![\\w.%-])(${IDENTIFIER})(?=:|%3[aA])|\\sxmlns(?::[\\w.-]+)?\\s*=\\s*\\\\?["']([^"'\\\\]*)`,
  "g",
);
const BLOCK_BYTES = 1 << 24;
/** Blocks overlap by more than any name is long. */
const OVERLAP_BYTES = 1 << 12;

/** Whatever in a payload, URL or request file could be a module's name or namespace. */
export function namesIn(payload: Uint8Array | string): Set<string> {
  const names = new Set<string>();
  const bytes = bytesOf(payload);
  for (let start = 0; start < bytes.length; start += BLOCK_BYTES) {
    const block = bytes.toString("latin1", start, start + BLOCK_BYTES + OVERLAP_BYTES);
    for (const match of block.matchAll(MENTION)) names.add(match[1] ?? match[2]!);
  }
  return names;
}

function bytesOf(payload: Uint8Array | string): Buffer {
  try {
    const { buffer, byteOffset, length } = toUtf8(payload);
    return Buffer.from(buffer, byteOffset, length);
  } catch (error) {
    // Whoever reads the payload will report it.
    if (error instanceof TextError) return Buffer.alloc(0);
    throw error;
  }
}
