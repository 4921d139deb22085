import { printable } from "../runtime/yang/text.js";
import type { ModelMessage, SourcePosition } from "./schema.js";

/** `file:line:column`, or only the file for line 0, which stands for a path or an option as a whole. */
export function formatPosition({ file, line, column }: SourcePosition): string {
  return line === 0 ? file : `${file}:${line}:${column}`;
}

/** One line, and one more for each detail. It is safe to print on a terminal. */
export function formatModelMessage({ position, message, details = [] }: ModelMessage): string {
  return [printable(`${formatPosition(position)}: ${message}`), ...details.map(formatModelMessage)].join("\n  ");
}

/** The modules do not load. */
export class ModelError extends Error {
  override readonly name = "ModelError";

  constructor(readonly messages: readonly ModelMessage[]) {
    super(messages.map(formatModelMessage).join("\n"));
  }
}

export interface Located {
  readonly position: SourcePosition;
}

export function fail({ position }: Located, message: string): never {
  throw new ModelError([{ position, message }]);
}

/** The place of an error that lies in no line. */
export function wholeOf(file: string): Located {
  return { position: { file, line: 0, column: 0 } };
}

/** The result of `work`, or the model error that it throws. */
export function catching<Result>(work: () => Result): Result | ModelError {
  try {
    return work();
  } catch (error) {
    if (error instanceof ModelError) return error;
    throw error;
  }
}
