// What the two writers share: small values are written in one go, and large ones stream.
import { isObject } from "./values.js";

export interface WriteOptions {
  /** Spaces for each level. Left out, the text is one line. */
  readonly indent?: number | undefined;
  /** A name to give the root in place of its own. */
  readonly rootName?: string | undefined;
}

const CHUNK_LENGTH = 1 << 16;
const MOST_VALUES_AT_ONCE = 2000;

/** Whether a value is plain and small. A list that is some other iterable than an array never is. */
export function isSmall(value: unknown): boolean {
  return spend(value, MOST_VALUES_AT_ONCE) >= 0;
}

function spend(value: unknown, budget: number): number {
  if (typeof value !== "object" || value === null) return budget - 1;
  let left = budget - 1;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length && left >= 0; index++) left = spend(value[index], left);
    return left;
  }
  if (!isObject(value)) return -1;
  for (const member in value) if ((left = spend(value[member], left)) < 0) break;
  return left;
}

export function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value;
}

/** Gathers pieces into chunks that are worth a system call each. */
export function* inChunks(pieces: Iterable<string>): Iterable<string> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = "";
  }
  if (chunk !== "") yield chunk;
}
