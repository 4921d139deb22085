import { type CompileOptions, compile } from "./compile.js";
import { type Differences, OutputFolder } from "./emit/output-folder.js";
import type { ModelWarning } from "./schema.js";
import { subsetOf } from "./subset/subset.js";

export interface GenerateOptions extends CompileOptions {
  /** Only these subtrees, each as `/module:top/child`. Left out, the SDK has the whole model. */
  readonly paths?: readonly string[];
}

/** A generated SDK, in memory until it is written. */
export interface Sdk {
  /** The text of each file, by its name. The same modules always give the same text. */
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly ModelWarning[];
  /** How a folder differs from this SDK. */
  compare(folder: string): Differences;
  /** Brings a folder up to date, and gives how it differed. Throws if a file that we did not write is in the way. */
  write(folder: string): Differences;
}

/** Throws `ModelError` if a module does not load, so that an SDK never shrinks unnoticed. */
export async function generate({ paths = [], ...options }: GenerateOptions): Promise<Sdk> {
  const schema = compile(options);
  // ts-morph takes most of a second to load, which those who only load a model should not pay.
  const { sdkFiles } = await import("./emit/sdk-files.js");
  const files = sdkFiles(paths.length > 0 ? subsetOf(schema, paths) : schema, options.onProgress);
  return {
    files,
    warnings: schema.warnings,
    compare: (folder) => new OutputFolder(folder, files).differences,
    write: (folder) => {
      const output = new OutputFolder(folder, files);
      output.update();
      return output.differences;
    },
  };
}
