// Node loads its stream modules when `process.stdout` or `process.stderr` is first touched. That takes a tenth of the
// time of checking one payload, so `validate` writes its report without them.
import { fstatSync, writeSync } from "node:fs";
import { writeOutput } from "./output.js";

/** False only while this module knows that nothing has used the stream, so that output stays in order. */
let needsStream = true;

/** Gives each stream its error handler when it is made. */
export function guardStreams(): void {
  // A Windows console needs the stream to show text beyond ASCII.
  needsStream = process.platform === "win32";
  onFirstUse("stdout", (stream) => {
    needsStream = true;
    stream.on("error", onOutputError);
  });
  // There is nowhere left to report this, and a server must go on when its log's disk is full.
  onFirstUse("stderr", (stream) => stream.on("error", () => {}));
}

function onFirstUse(name: "stdout" | "stderr", prepare: (stream: NodeJS.WriteStream) => void): void {
  const original = Object.getOwnPropertyDescriptor(process, name)!;
  const get = (): NodeJS.WriteStream => {
    Object.defineProperty(process, name, original);
    prepare(process[name]);
    return process[name];
  };
  Object.defineProperty(process, name, { configurable: true, enumerable: true, get });
}

function onOutputError(error: NodeJS.ErrnoException): void {
  // A reader such as `head` may leave early. The command then still ends with its own exit code.
  if (error.code === "EPIPE") return;
  process.stderr.write(`error: cannot write the output: ${error.message}\n`);
  process.exit(2);
}

/** Whether colours suit standard output. The other character devices show nothing, so they may have colours too. */
export function isOutputTerminal(): boolean {
  return needsStream ? process.stdout.isTTY : fstatSync(1).isCharacterDevice();
}

export async function writeReport(text: string): Promise<void> {
  if (needsStream) return writeOutput([text]);
  const bytes = Buffer.from(text);
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(1, bytes, written);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return onOutputError(error as NodeJS.ErrnoException);
    // The output does not block and is full. Only the stream can wait for it.
    await new Promise((resolve) => process.stdout.write(bytes.subarray(written), resolve));
  }
}
