// The fast path after a validator has passed an object. Most of what it leaves open is plainly fine: a canonical
// value, a short list. These tests say so without making locations, and leave anything else to the first pass.

import { comparableText } from "../path/data-path.js";
import { jsonScope } from "../path/instance-path.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar, TypeSpec } from "../schema/tables.js";
import { leafType } from "../types/leaf-type.js";
import { isSchemaExact } from "../types/schema-exact.js";
import type { Context } from "./context.js";
import { hasUniqueEntries, LONG_LIST } from "./list-check.js";

/** True only for a value that the first pass would return unchanged, with nothing to report. */
export type Settled = (value: unknown) => boolean;

export type Setting = Pick<Context, "model" | "tolerance" | "refusesState">;

/** Up to this many values are compared with each other for repeats. */
const MOST_COMPARED = 8;
const NEVER: Settled = () => false;

/** `isPlain` says whether an object of the node needs nothing but its members checked. */
export function settledTest(setting: Setting, node: SchemaNode, isPlain: boolean, members: () => Settled): Settled {
  if ((setting.refusesState && !node.config) || node.kind === "anydata" || node.kind === "anyxml") return NEVER;
  if (node.type ? setting.tolerance.leaf(node)?.pathForm : !isPlain) return NEVER;
  const one = node.type ? valueTest(setting, node, node.type) : members();
  const { spec } = node;
  if (spec.kind !== "list" && spec.kind !== "leaf-list") return one;
  const { minElements = 0, maxElements = Infinity } = spec;
  const comparable = hasUniqueEntries(setting.tolerance, node) && node.type ? comparableText(node) : undefined;
  const most = Math.min(maxElements, comparable ? MOST_COMPARED : node.keys.length > 0 ? 1 : LONG_LIST - 1);
  return (value) => {
    const entries = value as Scalar[];
    if (entries.length < minElements || entries.length > most) return false;
    for (let index = 0; index < entries.length; index++) if (!one(entries[index])) return false;
    return !comparable || entries.length < 2 || new Set(entries.map(comparable)).size === entries.length;
  };
}

function valueTest({ model }: Setting, { module }: SchemaNode, spec: TypeSpec): Settled {
  if (isSchemaExact(spec)) return () => true;
  const [type, scope] = [leafType(spec), jsonScope(model, module)];
  return (value) => type.fromJson(value, scope) === value;
}
