// Checks one leaf value, from either encoding, and words the error.

import { Unchecked } from "../data/values.js";
import { advise, type Tolerated } from "../dialect/tolerance.js";
import { jsonScope } from "../path/instance-path.js";
import type { Location } from "../report/location.js";
import type { Scalar, TypeSpec } from "../schema/tables.js";
import { repeatsModule } from "../types/instance-identifier.js";
import { invalidValue, valueText } from "../types/invalid-value.js";
import { leafType, Mismatch, typeOfValue, type ValueScope } from "../types/leaf-type.js";
import type { Context } from "./context.js";

export function checkJsonLeaf(context: Context, at: Location, type: TypeSpec, value: unknown): Scalar | Unchecked {
  if (value instanceof Unchecked) return value;
  if (typeof value === "string" && context.options.isPlaceholder?.(value)) return new Unchecked(value);
  const scope = jsonScope(context.model, at.node.module);
  const result = leafType(type).fromJson(value, scope);
  if (result instanceof Mismatch)
    return settle(context, at, type, value, result, context.tolerance.json(type, value, scope));
  const isRespelt = context.tolerance.strict && result !== value && typeof value === "string";
  if (isRespelt && typeOfValue(type, result).kind === "instance-identifier" && repeatsModule(value)) {
    const mismatch = new Mismatch("RFC 7951 names a module only where it changes", { suggestion: String(result) });
    return settle(context, at, type, value, mismatch, undefined);
  }
  return result;
}

export function checkTextLeaf(
  context: Context,
  at: Location,
  type: TypeSpec,
  text: string,
  scope: ValueScope,
): Scalar | Unchecked {
  if (context.options.isPlaceholder?.(text)) return new Unchecked(text);
  const result = leafType(type).fromText(text, scope);
  if (!(result instanceof Mismatch)) return result;
  return settle(context, at, type, text, result, context.tolerance.text(type, text, scope));
}

function settle(
  { report }: Context,
  at: Location,
  type: TypeSpec,
  value: unknown,
  mismatch: Mismatch,
  tolerated: Tolerated<Scalar> | undefined,
): Scalar | Unchecked {
  if (tolerated?.advice !== undefined) report.add(at, advise(tolerated.advice));
  if (tolerated) return tolerated.result;
  report.add(at, () => invalidValue(type, value, mismatch));
  return new Unchecked(valueText(value));
}
