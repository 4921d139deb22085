import type { RequestScope } from "../templates/substitution.js";
import type { TracedText } from "../text/traced-text.js";

/** One HTTP request as a file has it, with its variables not yet filled in. */
export interface SavedRequest extends RequestScope {
  readonly method: TracedText;
  readonly url: TracedText;
  /** `isImplied` if the request has no such header and its client adds this one. */
  readonly contentType?: TracedText & { readonly isImplied?: boolean };
  readonly body?: TracedText;
  readonly bodyFile?: BodyFile;
  /** Why the request cannot be checked at all. */
  readonly unsupported?: string;
}

/** The path of a file that holds the body. */
export interface BodyFile extends TracedText {
  /** Set if the client sends the file without filling in its variables: what to do about that. */
  readonly adviceIfTemplate?: string;
  readonly encoding?: string;
}
