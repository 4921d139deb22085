import type { ErrorAction } from "../../runtime/bgp/errors.js";
import type { Interpretation } from "../../runtime/capture/interpret.js";
import type { CapturedMessage, CaptureProblem, Origin } from "../../runtime/capture/items.js";

export interface Decoded extends CapturedMessage, Interpretation {
  /** From 1. */
  readonly number: number;
}

/** One output format of `decode`. */
export interface Printer {
  readonly head?: string;
  message(decoded: Decoded): string;
  /** Input that is no whole message. */
  error(problem: CaptureProblem): string;
  readonly tail?: string;
}

const CONSEQUENCES: Readonly<Record<ErrorAction, string>> = {
  "discard-attribute": "discard the attribute",
  "discard-route": "discard the route",
  "treat-as-withdraw": "treat the routes as withdrawn",
  "disable-family": "disable the family",
  "reset-session": "reset the session",
};

/** Such as "line 3" or "packet 12"; empty for the input as a whole. */
export function placeOf(origin: Origin): string {
  const units = ["line", "column", "packet", "record", "offset"] as const;
  return units.flatMap((unit) => (origin[unit] === undefined ? [] : `${unit} ${origin[unit]}`)).join(", ");
}

/** A message's errors in words. */
export function problemsOf({ errors, fittingAddPath }: Interpretation): string[] {
  const hint =
    fittingAddPath === undefined
      ? ""
      : `; the message is well formed ${fittingAddPath ? "with" : "without"} --add-path`;
  return errors.map(({ message, action }) => `${message} (a receiver would ${CONSEQUENCES[action]})${hint}`);
}
