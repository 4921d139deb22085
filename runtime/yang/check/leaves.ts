// Checks one leaf value, from either encoding, and words the error.

import { notChecked } from "../data/diagnostics.js";
import { isScalar, splitName, Unchecked } from "../data/values.js";
import { advise, type Tolerated } from "../dialect/tolerance.js";
import { jsonScope } from "../path/instance-path.js";
import type { Location } from "../report/location.js";
import { revisionNote } from "../schema/notes.js";
import type { Scalar, TypeSpec } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { repeatsModule } from "../types/instance-identifier.js";
import { invalidValue, valueText } from "../types/invalid-value.js";
import { leafType, Mismatch, typeOfValue, type ValueScope } from "../types/leaf-type.js";
import { explainMismatch, unloadedOwner } from "./causes.js";
import type { Context } from "./context.js";

export function checkJsonLeaf(context: Context, at: Location, type: TypeSpec, value: unknown): Scalar | Unchecked {
  if (value instanceof Unchecked) return value;
  if (typeof value === "string" && context.options.isPlaceholder?.(value)) return new Unchecked(value);
  const scope = jsonScope(context.model, at.node.module);
  const result = leafType(type).fromJson(value, scope);
  if (result instanceof Mismatch)
    return settle(context, at, type, value, result, scope, context.tolerance.json(type, value, scope));
  const isRespelt = context.tolerance.strict && result !== value && typeof value === "string";
  if (isRespelt && typeOfValue(type, result).kind === "instance-identifier" && repeatsModule(value)) {
    const mismatch = new Mismatch("RFC 7951 names a module only where it changes", { suggestion: String(result) });
    return settle(context, at, type, value, mismatch, scope, undefined);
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
  return settle(context, at, type, text, result, scope, context.tolerance.text(type, text, scope));
}

/** What becomes of a value that its type refused. */
function settle(
  context: Context,
  at: Location,
  type: TypeSpec,
  value: unknown,
  mismatch: Mismatch,
  scope: ValueScope,
  tolerated: Tolerated<Scalar> | undefined,
): Scalar | Unchecked {
  const { model, options, report } = context;
  if (tolerated?.advice !== undefined) report.add(at, advise(tolerated.advice));
  if (tolerated) return tolerated.result;
  const text = valueText(value);
  if (options.unknown && unloadedOwner(model, type, text, scope) !== undefined) {
    const what = at.node.parent?.keys.includes(at.node) ? "its entry" : "it";
    report.add(at, notChecked(`the identity ${quote(text)} is in no loaded module, so ${what} is left out`));
    report.counts.defects++;
    return new Unchecked(text);
  }
  report.add(at, () => {
    const error = invalidValue(type, value, explainMismatch(model, at.node, type, text, scope) ?? mismatch);
    const typeModules = type.typedefs?.map((typedef) => splitName(typedef)[0]) ?? [];
    return { ...error, message: error.message + revisionNote(model.modules, [at.node.module, ...typeModules]) };
  });
  return new Unchecked(text, isScalar(value) ? value : undefined);
}
