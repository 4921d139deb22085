import { InputFailure } from "../checker/files/input.js";
import { printableLines } from "../checker/text/format.js";
import { UsageError } from "../checker/usage-error.js";
import { ModelError } from "../generator/model-error.js";
import { ValidationError } from "../runtime/yang/data.js";
import { CommandFailure, EXIT_INVALID_INPUT, EXIT_WRONG_USE } from "./failure.js";

/** Prints why a command ended and gives the exit code. Only a bug of our own gets a stack trace. */
export function reportFailure(error: unknown): number {
  if (error instanceof CommandFailure) return report(`error: ${error.message}`, error.exitCode);
  if (error instanceof UsageError) {
    const isTooBig = error instanceof InputFailure && error.tag === "too-big";
    return report(`error: ${error.message}`, isTooBig ? EXIT_INVALID_INPUT : EXIT_WRONG_USE);
  }
  if (error instanceof ModelError) return report(error.message, EXIT_WRONG_USE);
  if (error instanceof ValidationError) return report(`error: ${error.message}`, EXIT_INVALID_INPUT);
  if (error instanceof Error && "syscall" in error) return report(`error: ${error.message}`, EXIT_WRONG_USE);
  return report(`internal error: ${error instanceof Error ? error.stack : String(error)}`, EXIT_WRONG_USE);
}

function report(message: string, exitCode: number): number {
  process.stderr.write(`${printableLines(message)}\n`);
  return exitCode;
}
