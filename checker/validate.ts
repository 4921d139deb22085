import { oneOf } from "../runtime/yang/text.js";
import { checkInputs } from "./check-inputs.js";
import { findInputs } from "./find-inputs.js";
import type { PayloadOptions } from "./project/payload-options.js";
import { Projects } from "./project/projects.js";
import { BODY_METHODS } from "./project/settings.js";
import { type FileResult, type Limits, Summary, type ValidateResult } from "./reports/summary.js";

export interface ValidateOptions extends PayloadOptions, Limits {
  /** Called before each file is checked. `total` is the number of files in the run. */
  readonly onStart?: (input: { readonly file: string; readonly size: number }, total: number) => void;
  /** Called, and awaited, with each result as it is ready. `source` is the content that its positions refer to. */
  readonly onFile?: (result: FileResult, source: Uint8Array | undefined) => void | Promise<void>;
}

/**
 * Checks the payloads and requests in files, folders and globs; with no paths, those that `yangcast.json` names.
 * Invalid data is reported in the result. Wrong options, and a model that does not load, reject the promise.
 */
export async function validate(paths: readonly string[] = [], options: ValidateOptions = {}): Promise<ValidateResult> {
  if (!Array.isArray(paths)) throw new TypeError("paths must be an array of files, folders and globs");
  if (options.method !== undefined) oneOf("method", options.method, BODY_METHODS);
  const projects = new Projects(options);
  const { inputs, skipped } = await findInputs(paths, projects);
  // A method with no URL to go with is wrong use, which must show before any report and for request files too.
  if (options.method) for (const { file } of inputs) await (await projects.of(file)).destinationOf(file);
  const summary = new Summary(skipped, options);
  for await (const report of checkInputs(inputs, projects, (input) => options.onStart?.(input, inputs.length))) {
    const result = summary.add(report);
    await options.onFile?.(result, report.source);
  }
  await projects.noteUnusedWaivers(summary.usedWaivers, paths);
  return summary.result(projects.notices);
}
