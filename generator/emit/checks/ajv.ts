import { createRequire } from "node:module";
import type { Code } from "ajv";

type Library = typeof import("ajv") & Pick<typeof import("ajv/dist/compile/validate/dataType.js"), "checkDataType">;

let library: Library | undefined;

/** ajv, loaded when first needed: that takes longer than validating most payloads, or reading cached validators. */
export function loadAjv(): Library {
  if (library) return library;
  const require = createRequire(import.meta.url);
  return (library = { ...require("ajv"), ...require("ajv/dist/compile/validate/dataType.js") } as Library);
}

/** ajv's tag for code, in which every interpolated string is quoted. */
export function code(parts: TemplateStringsArray, ...values: readonly (Code | string | number)[]): Code {
  return loadAjv()._(parts, ...values);
}
