// Words the error for a value that its type refused.
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { isObject, RawNumber, StandIn } from "../data/values.js";
import type { TypeSpec } from "../schema/tables.js";
import { quote, shorten } from "../text/printable.js";
import type { Mismatch } from "./contract.js";
import { leafType } from "./leaf-type.js";

export function invalidValue(type: TypeSpec, value: unknown, { reason, details }: Mismatch): BareDiagnostic {
  const { expected } = leafType(type);
  const isCurly = typeof value === "string" && /^[‘’“”].*[‘’“”]$/s.test(value);
  const cause = isCurly ? "it is in curly quotes" : reason;
  const words = details.errorMessage ?? `expected ${expected}`;
  return errorDiagnostic(
    "invalid-value",
    `${describeValue(value)} is not valid${cause ? ` (${cause})` : ""}: ${words}`,
    {
      value: shorten(valueText(value)),
      expected,
      suggestion: details.suggestion,
      appTag: details.errorAppTag,
    },
  );
}

/** A value as it stands in a message. */
export function describeValue(value: unknown): string {
  return typeof value === "string" ? quote(value) : shorten(valueText(value));
}

export function valueText(value: unknown): string {
  if (value instanceof RawNumber) return value.text;
  if (Array.isArray(value) || value instanceof StandIn) return "an array";
  if (typeof value === "object" && value !== null) return isObject(value) ? "an object" : "an instance of a class";
  return String(value);
}
