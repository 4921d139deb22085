import { readFileSync, statSync } from "node:fs";
import { decodeText, quote, TextError } from "../../runtime/yang/text.js";
import { MAX_FILE_BYTES } from "../limits.js";
import { fail, wholeOf } from "../model-error.js";
import { type ScannedFile, scan } from "./scanner.js";
import { all } from "./statement.js";

/** A module or submodule as read, its grammar not yet checked. */
export interface ModuleFile extends ScannedFile {
  readonly path: string;
  readonly name: string;
  /** The newest; empty when it has none. */
  readonly revision: string;
}

const REASONS = new Map([
  ["ENOENT", "no such file or folder"],
  ["ENOTDIR", "not a folder"],
  ["EACCES", "permission denied"],
]);

/** Runs a file-system call, turning its failure into a model error. */
export function accessing<Result>(path: string, call: () => Result): Result {
  try {
    return call();
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    return fail(wholeOf(path), REASONS.get(code) ?? message);
  }
}

export function readModuleFile(path: string): ModuleFile {
  const scanned = scan(readText(path), path);
  const { keyword, argument, children } = scanned.root;
  if (keyword !== "module" && keyword !== "submodule") {
    fail(scanned.root, `expected "module" or "submodule", found ${quote(keyword)}`);
  }
  const dates = all(children, "revision").map((revision) => revision.argument);
  return { ...scanned, path, name: argument, revision: dates.sort().at(-1) ?? "" };
}

function readText(path: string): string {
  if (accessing(path, () => statSync(path)).size > MAX_FILE_BYTES) {
    fail(wholeOf(path), `the file is larger than the limit of ${MAX_FILE_BYTES / 2 ** 20} MiB for a module`);
  }
  try {
    return decodeText(accessing(path, () => readFileSync(path)));
  } catch (error) {
    if (!(error instanceof TextError)) throw error;
    return fail({ position: { file: path, line: error.line, column: error.column } }, error.message);
  }
}
