import {
  appendFileSync,
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readFileSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { join } from "node:path";
import { LARGEST_PAYLOAD } from "../../runtime/yang/data.js";
import { printable } from "../../runtime/yang/text.js";
import { UsageError } from "../usage-error.js";
import { readInParts, readOpenFile } from "./read-in-parts.js";

/** A longer pipe waits in a temporary file, so that an endless one is refused without filling the memory. */
const MAX_BUFFERED_BYTES = 32 << 20;
const LARGE_FILE_BYTES = 8 << 20;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
};

/** An input that cannot be read, or is too large to. */
export class InputFailure extends UsageError {
  constructor(
    file: string,
    readonly reason: string,
    readonly tag: "too-big" | "unreadable",
  ) {
    super(`cannot read ${printable(file)}: ${reason}`);
  }
}

/** The bytes of a file, or of standard input for `-`. */
export async function readInput(file: string): Promise<Uint8Array> {
  try {
    const stats = file === "-" ? fstatSync(0) : statSync(file);
    if (stats.size > LARGEST_PAYLOAD) throw oversize(file);
    if (file !== "-" && stats.isFile() && stats.size >= LARGE_FILE_BYTES) return await readInParts(file, stats.size);
    if (stats.isFile() || stats.isDirectory()) return readFileSync(file === "-" ? 0 : file);
    return await readStream(file, file === "-" ? process.stdin : createReadStream(file));
  } catch (error) {
    throw error instanceof UsageError ? error : unreadable(file, error);
  }
}

/** The failure for a file system error. */
export function unreadable(file: string, error: unknown): InputFailure {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputFailure(file, REASONS[code] ?? message, "unreadable");
}

function oversize(file: string): UsageError {
  return new InputFailure(file, "it is larger than the limit of 2 GiB", "too-big");
}

async function readStream(file: string, stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  let spool: number | undefined;
  try {
    for await (const chunk of stream) {
      length += chunk.length;
      if (length > LARGEST_PAYLOAD) throw oversize(file);
      chunks.push(chunk);
      if (length <= MAX_BUFFERED_BYTES) continue;
      spool ??= await openNamelessFile();
      for (const waiting of chunks.splice(0)) appendFileSync(spool, waiting);
    }
    return spool === undefined ? Buffer.concat(chunks) : await readOpenFile(spool, length);
  } finally {
    if (spool !== undefined) closeSync(spool);
  }
}

/** The name is removed at once, so that no copy of the input stays behind however the process ends. */
async function openNamelessFile(): Promise<number> {
  const [{ tmpdir }, { randomUUID }] = await Promise.all([import("node:os"), import("node:crypto")]);
  const path = join(tmpdir(), `yangcast-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
