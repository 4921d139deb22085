import type { ModelWarning } from "../generator/index.js";
import { type Detail, summarize } from "../generator/summary.js";
import { StatusLine } from "./progress.js";

interface Reporting {
  /** How much to say of the model's warnings. */
  readonly detail?: Detail;
  /** Set for work that is never quick, whose every step is then shown. */
  readonly isSlow?: boolean;
}

/** Runs a function of the generator with its progress on a terminal, and then prints the model's warnings. */
export async function runOnModel<Result extends { readonly warnings: readonly ModelWarning[] }>(
  work: (onProgress: (text: string) => void) => Result | Promise<Result>,
  { detail, isSlow }: Reporting = {},
): Promise<Result> {
  const status = new StatusLine();
  let result: Result;
  try {
    result = await work((text) => status.show(text, isSlow));
  } finally {
    status.clear();
  }
  for (const line of summarize(result.warnings, detail).lines) process.stderr.write(`${line}\n`);
  return result;
}
