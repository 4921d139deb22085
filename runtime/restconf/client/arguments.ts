// Checks for callers that the compiler does not check.
import { nearest, quote } from "../../yang/text.js";

export const CALL_OPTIONS = ["signal", "timeout", "onWarning"];
export const CLIENT_OPTIONS = ["url", "style", "credentials", "headers", "timeout", "fetch", "onWarning"];

/** An ignored option can do harm: a misspelt `dryRun` would write. */
export function checkOptions(caller: string, options: object, names: readonly string[]): void {
  if (typeof options !== "object" || options === null) throw new RangeError(`${caller}: the options must be an object`);
  const unknown = Object.entries(options).find(([name, value]) => value !== undefined && !names.includes(name))?.[0];
  if (unknown === undefined) return;
  const near = nearest(unknown, names);
  const advice = near ? `did you mean ${near}?` : `the options are ${names.join(", ")}`;
  throw new RangeError(`${caller}: ${quote(unknown)} is not an option; ${advice}`);
}

export function checkedPath<Given extends { readonly steps: unknown }>(path: Given): Given {
  if (Array.isArray(path?.steps)) return path;
  throw new RangeError('A path must come from the "paths" of a generated SDK, as in paths.child("module:node")');
}
