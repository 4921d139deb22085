import { type CompileOptions, compile } from "../../generator/compile.js";
import { ModelError } from "../../generator/model-error.js";
import { scratch } from "./cli.js";

type Files = Record<string, string | Uint8Array>;

/** A YANG 1.1 module whose prefix is its name. The header takes no line of its own. */
export function moduleText(name: string, body: string, version = "1.1") {
  return `module ${name} { yang-version ${version}; namespace "urn:${name}"; prefix ${name}; ${body}\n}`;
}

/** Files for the given module bodies; a key with an extension is a whole file. */
export function moduleFiles(bodies: Files) {
  return Object.fromEntries(
    Object.entries(bodies).map(([name, body]) =>
      /\.\w+$/.test(name) ? [name, body] : [`${name}.yang`, moduleText(name, String(body))],
    ),
  );
}

/** Compiles a folder of modules, or one body as module `m`. `sources` and `searchPaths` are inside that folder. */
export function compileModules(bodies: string | Files, options: Partial<CompileOptions> = {}) {
  const folder = scratch(moduleFiles(typeof bodies === "string" ? { m: bodies } : bodies));
  const inside = (paths: readonly string[]) => paths.map((path) => `${folder}/${path}`);
  return compile({
    ...options,
    sources: inside(options.sources ?? [""]),
    searchPaths: inside(options.searchPaths ?? []),
    yangLibrary: options.yangLibrary && `${folder}/${options.yangLibrary}`,
  });
}

/** Why the modules are refused, and where. */
export function refusal(bodies: string | Files, options: Partial<CompileOptions> = {}) {
  try {
    compileModules(bodies, options);
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { ...error.messages[0].position, message: error.message };
  }
  throw new Error("The modules compiled.");
}

/** The compiled node at a path of plain names, choices and cases included. */
export function nodeAt(schema: any, path: string): any {
  return path.split("/").reduce((node, name) => node?.children.find((child: any) => child.name === name), schema);
}
