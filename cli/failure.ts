export const EXIT_INVALID_INPUT = 1;
export const EXIT_WRONG_USE = 2;

/** Ends a command with a message and an exit code, and no stack trace. */
export class CommandFailure extends Error {
  constructor(
    message: string,
    readonly exitCode: typeof EXIT_INVALID_INPUT | typeof EXIT_WRONG_USE = EXIT_WRONG_USE,
  ) {
    super(message);
  }
}
