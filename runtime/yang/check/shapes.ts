// JSON values that do not have the shape of their node.

import { errorDiagnostic } from "../data/diagnostics.js";
import type { Repeated } from "../data/stand-ins.js";
import { isObject, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import type { Location } from "../report/location.js";
import { describeValue } from "../types/invalid-value.js";
import type { Context } from "./context.js";
import { duplicate } from "./members.js";

/** The entries that a value which is no array stands for, where the dialect allows that. */
export function asList({ tolerance, report }: Context, at: Location, value: unknown): unknown[] | undefined {
  const fits = at.node.kind === "list" ? isObject(value) : !isObject(value);
  const tolerated = fits && !(value instanceof Unchecked) ? tolerance.list(value) : undefined;
  if (tolerated?.advice) report.add(at, advise(tolerated.advice));
  return tolerated?.result;
}

export function wrongShape({ options, report }: Context, at: Location, value: unknown, expected: string): Unchecked {
  if (value instanceof Unchecked) return value;
  if (typeof value === "string" && options.isPlaceholder?.(value)) return new Unchecked(value);
  report.add(at, () => {
    const what = at.index < 0 ? `the ${at.node.kind}` : "an entry of";
    const found = describeValue(value);
    return errorDiagnostic("invalid-value", `${what} "${at.node.name}" must be ${expected}, not ${found}`, {
      value: found,
      expected,
    });
  });
  return new Unchecked("");
}

/** Reports a member that an object has more than once, and returns its first value, to be checked as usual. */
export function firstOfRepeated({ report }: Context, at: Location, { member, first, offsets }: Repeated): unknown {
  for (const offset of offsets) report.add(at, duplicate(member), { name: member, offset });
  return first;
}
