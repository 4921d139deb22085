import type { Variables } from "../templates/substitution.js";
import type { TracedText } from "../text/traced-text.js";

/** One HTTP request as a file has it, with its variables not yet filled in. */
export interface SavedRequest {
  readonly method: TracedText;
  readonly url: TracedText;
  readonly contentType?: TracedText;
  readonly body?: TracedText;
  /** The path of a file that holds the body, relative to the request file. */
  readonly bodyFile?: TracedText;
  readonly variables: Variables;
}
