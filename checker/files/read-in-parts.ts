import { closeSync, openSync, read } from "node:fs";

/** The size of Node's thread pool. */
const PARTS = 4;

/** The first `size` bytes of a file, or all if it has shrunk. Most of the time goes to page errors, which threads share. */
export async function readInParts(file: string, size: number): Promise<Uint8Array> {
  const descriptor = openSync(file, "r");
  try {
    return await readOpenFile(descriptor, size);
  } finally {
    closeSync(descriptor);
  }
}

export async function readOpenFile(descriptor: number, size: number): Promise<Uint8Array> {
  const bytes = Buffer.allocUnsafeSlow(size);
  const partSize = Math.ceil(size / PARTS);
  let length = size;
  const fill = async (_: unknown, part: number): Promise<void> => {
    const end = Math.min(size, (part + 1) * partSize);
    for (let at = part * partSize; at < end; ) {
      const count = await readAt(descriptor, bytes.subarray(at, end), at);
      if (count === 0) return void (length = Math.min(length, at));
      at += count;
    }
  };
  // The descriptor must outlive every read, even after one has failed.
  const outcomes = await Promise.allSettled(Array.from({ length: PARTS }, fill));
  for (const outcome of outcomes) if (outcome.status === "rejected") throw outcome.reason;
  return bytes.subarray(0, length);
}

function readAt(descriptor: number, into: Uint8Array, position: number): Promise<number> {
  return new Promise((resolve, reject) => {
    read(descriptor, into, 0, into.length, position, (error, count) => (error ? reject(error) : resolve(count)));
  });
}
