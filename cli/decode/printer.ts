import type { CaptureProblem, DecodedMessage } from "../../runtime/capture/index.js";

/** One output format of `decode`. */
export interface Printer {
  readonly head?: string;
  message(decoded: DecodedMessage): string;
  /** Input that is no whole message. */
  error(problem: CaptureProblem): string;
  readonly tail?: string;
}
