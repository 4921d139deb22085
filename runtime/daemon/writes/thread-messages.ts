import type { WriteRequest } from "../../restconf/server/change.js";
import type { RestconfError } from "../../restconf/server/errors.js";
import type { Reply, Step } from "./steps.js";

/** To the thread. Each but the last of a plan is answered by one `ThreadAnswer`. */
export type ThreadCall = { readonly id: number } & (
  | { readonly request: WriteRequest }
  | { readonly reply: Reply }
  | { readonly isClosed: true }
);

export type ThreadAnswer = { readonly id: number } & (
  | { readonly step: Step }
  | { readonly refusal: Pick<RestconfError, "status" | "errors" | "details"> }
  | { readonly failure: unknown }
);
