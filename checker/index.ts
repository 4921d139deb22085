// yangcast/checker: what `yangcast validate` does, for a program.
export type { FileResult, ValidateResult } from "./reports/summary.js";
export { type ValidateOptions, validate } from "./validate.js";
