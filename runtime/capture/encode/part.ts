import type { RouteFamily } from "../../bgp/model.js";

export interface RoutesPart {
  readonly kind: "routes";
  /** Where the part starts. */
  readonly line: number;
  /** A payload's text, or route entries that are already parsed. */
  readonly payload: Uint8Array | { readonly entries: unknown };
  readonly withdraw?: boolean;
  /** Set when its root would fit several families: a JSON member with no module, or an element with no namespace. */
  readonly likelyFamily?: RouteFamily;
  /** As a decoded message gives it, not yet checked. */
  readonly family?: unknown;
}

/** One piece of the input of `encode`. */
export type Part =
  | RoutesPart
  | {
      readonly kind: "unknown-member";
      readonly line: number;
      readonly severity: "error" | "warning";
      readonly message: string;
    }
  | { readonly kind: "end-of-rib"; readonly line: number; readonly family: unknown }
  /** A decoded message that had errors, or routes of a family that is not read. */
  | { readonly kind: "incomplete"; readonly line: number; readonly family?: undefined };
