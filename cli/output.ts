const BATCH_LENGTH = 1 << 16;

/** Writes to standard output no faster than it is read, and stops when the reader has gone. */
export async function writeOutput(chunks: Iterable<string> | AsyncIterable<string>): Promise<void> {
  if (Symbol.asyncIterator in Object(chunks)) {
    for await (const chunk of chunks) if (!(await write(chunk))) return;
    return;
  }
  let batch = "";
  try {
    for (const chunk of chunks as Iterable<string>) {
      batch += chunk;
      if (batch.length < BATCH_LENGTH) continue;
      const written = write(batch);
      batch = "";
      if (!(await written)) return;
    }
  } finally {
    if (batch) await write(batch);
  }
}

function write(text: string): Promise<boolean> {
  return new Promise((resolve) => process.stdout.write(text, (error) => resolve(!error)));
}
