import { alternatives } from "./printable.js";

/** An option's value in either case, for callers that the compiler does not check. Any other would turn a check off. */
export function oneOf<Value extends string>(option: string, given: string, values: readonly Value[]): Value {
  const value = values.find((known) => known.toLowerCase() === String(given).toLowerCase());
  if (value === undefined) throw new RangeError(`The ${option} must be ${alternatives(values)}`);
  return value;
}
