import { appendFileSync, createReadStream, fstatSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { printable } from "../runtime/yang/text/printable.js";
import { CommandFailure, EXIT_FAULTY_INPUT } from "./failure.js";

const MAX_INPUT_BYTES = 2 ** 31 - 1;
/** A longer pipe waits in a temporary file, so that an endless one is refused without filling the memory. */
const MAX_BUFFERED_BYTES = 32 << 20;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EACCES: "permission denied",
  EISDIR: "it is a folder",
};

export const OVER_LIMIT = "the input is over the limit of 2 GiB";

export class OversizeInput extends CommandFailure {
  constructor(file: string) {
    super(`${printable(file)}: ${OVER_LIMIT}`, EXIT_FAULTY_INPUT);
  }
}

/** The bytes of a file, or of standard input for `-`. */
export async function readInput(file: string): Promise<Uint8Array> {
  try {
    const stats = file === "-" ? fstatSync(0) : statSync(file);
    if (stats.size > MAX_INPUT_BYTES) throw new OversizeInput(file);
    if (stats.isFile() || stats.isDirectory()) return readFileSync(file === "-" ? 0 : file);
    return await readStream(file, file === "-" ? process.stdin : createReadStream(file));
  } catch (error) {
    throw error instanceof CommandFailure ? error : unreadable(file, error);
  }
}

/** The failure for a file system error. */
export function unreadable(file: string, error: unknown): CommandFailure {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new CommandFailure(`cannot read ${printable(file)}: ${REASONS[code] ?? message}`);
}

async function readStream(file: string, stream: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  let folder: string | undefined;
  try {
    for await (const chunk of stream) {
      length += chunk.length;
      if (length > MAX_INPUT_BYTES) throw new OversizeInput(file);
      chunks.push(chunk);
      if (length <= MAX_BUFFERED_BYTES) continue;
      folder ??= mkdtempSync(join((await import("node:os")).tmpdir(), "yangcast-"));
      for (const waiting of chunks.splice(0)) appendFileSync(join(folder, "input"), waiting);
    }
    return folder === undefined ? Buffer.concat(chunks) : readFileSync(join(folder, "input"));
  } finally {
    if (folder !== undefined) rmSync(folder, { recursive: true, force: true });
  }
}
