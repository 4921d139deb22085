import { printable } from "../runtime/yang/text.js";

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

/** `1 error`, `2,500 errors`. Not `toLocaleString`, whose first call costs more than checking a small payload. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

export function printableLines(text: string): string {
  return text.split("\n").map(printable).join("\n");
}

/** Indented JSON that is also safe on a terminal: `JSON.stringify` leaves C1 and bidirectional controls as they are. */
export function printableJson(value: unknown): string {
  return `${printableLines(JSON.stringify(value, undefined, 2))}\n`;
}
