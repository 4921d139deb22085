// Fetches a RESTCONF server's YANG library and modules, as the files of a folder.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { all, argumentOf, type Statement } from "../../generator/parse/statement.js";
import { isWellFormed, type LibraryFile, listedModules } from "../../generator/sources/yang-library.js";
import { ServerModules, type ServerOptions } from "./server-modules.js";

/** Routers answer slowly, and have few sessions to spare. */
const PARALLEL_REQUESTS = 4;
/** A server could name a new import in every module that it gives. */
const MOST_FILES = 50_000;

export interface PullOptions extends ServerOptions {
  readonly onProgress?: (text: string) => void;
}

export interface Pulled {
  readonly libraryFile: string;
  /** The text of each file by its name, which is made of a YANG identifier and a date alone. */
  readonly files: ReadonlyMap<string, string>;
  /** Why a module was not given, by the name that its file would have had. */
  readonly failures: ReadonlyMap<string, string>;
}

/** Undefined if the server has no YANG library. Throws a `ModelError` if it has one that is malformed. */
export async function pull(options: PullOptions): Promise<Pulled | undefined> {
  const server = new ServerModules(options);
  const library = await server.library(({ body, request }) => {
    const modules = /^\s*(?:\{|<(?!!DOCTYPE|html))/i.test(body) ? listedModules(body, request) : [];
    return modules.length > 0 ? { body, modules } : undefined;
  });
  if (!library) return undefined;
  const libraryFile = `yang-library.${library.body.trimStart().startsWith("<") ? "xml" : "json"}`;
  const files = new Map([[libraryFile, library.body]]);
  const failures = new Map<string, string>();
  const wanted = new Map(
    library.modules.flatMap((module) => [module, ...module.submodules]).map((file) => [fileNameOf(file), file]),
  );
  const names = new Set([...wanted.values()].map(({ name }) => name));

  // Some libraries leave out submodules, or modules that are only imported.
  function addReferences({ children }: Statement): void {
    for (const reference of [...all(children, "import"), ...all(children, "include")]) {
      const file = {
        name: reference.argument,
        revision: argumentOf(reference.children, "revision-date") ?? "",
        locations: [],
      };
      const isKnown =
        reference.keyword === "import" && file.revision ? wanted.has(fileNameOf(file)) : names.has(file.name);
      if (isKnown || !isWellFormed(file) || wanted.size >= MOST_FILES) continue;
      names.add(file.name);
      wanted.set(fileNameOf(file), file);
    }
  }

  async function fetchOne([fileName, file]: [string, LibraryFile]): Promise<void> {
    const fetched = await server.module(file);
    if (typeof fetched === "string") failures.set(fileName, fetched);
    else {
      files.set(fileName, fetched.text);
      addReferences(fetched.header);
    }
    options.onProgress?.(`Fetched ${files.size - 1} of ${wanted.size} modules`);
  }

  for (let done = 0; done < wanted.size; ) {
    const batch = [...wanted].slice(done, done + PARALLEL_REQUESTS);
    done += batch.length;
    await Promise.all(batch.map(fetchOne));
  }
  return { libraryFile, files, failures };
}

export function savePulled({ files }: Pulled, folder: string): void {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of files) {
    // Writing through a link that is already there would change a file elsewhere.
    rmSync(join(folder, name), { force: true });
    writeFileSync(join(folder, name), text, { flag: "wx" });
  }
}

function fileNameOf({ name, revision }: LibraryFile): string {
  return `${name}${revision && `@${revision}`}.yang`;
}
