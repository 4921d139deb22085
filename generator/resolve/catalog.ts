// Finds the files of modules and submodules.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { quote } from "../../runtime/yang/text.js";
import { fail, ModelError, wholeOf } from "../model-error.js";
import { accessing, type ModuleFile, readModuleFile } from "../parse/module-file.js";
import type { Statement } from "../parse/statement.js";
import { bundledModuleFile } from "../parse/yang-js.js";

export function newest<File extends { readonly revision: string }>(files: readonly File[]): File | undefined {
  return files.reduce<File | undefined>(
    (best, file) => (best && best.revision >= file.revision ? best : file),
    undefined,
  );
}

function yangFilesIn(folder: string): string[] {
  return accessing(folder, () => readdirSync(folder, { withFileTypes: true }))
    .filter((entry) => /^[^.].*\.yang$/i.test(entry.name) && !entry.isDirectory())
    .map((entry) => join(folder, entry.name))
    .sort();
}

function isFolder(path: string): boolean {
  return accessing(path, () => statSync(path)).isDirectory();
}

function filesOfSource(source: string): string[] {
  if (!isFolder(source)) return [source];
  const files = yangFilesIn(source);
  return files.length > 0 ? files : fail(wholeOf(source), "this folder holds no .yang file");
}

export class Catalog {
  readonly sources: readonly ModuleFile[];
  private readonly folders: readonly string[];
  private readonly searchable: readonly string[];
  private readonly read = new Map<string, ModuleFile>();

  constructor(sources: readonly string[], searchPaths: readonly string[]) {
    this.sources = [...new Set(sources.flatMap(filesOfSource).map((path) => this.file(path)))];
    const ownFolders = sources.map((source) => (isFolder(source) ? source : dirname(source)));
    this.folders = [...new Set([...ownFolders, ...searchPaths])];
    this.searchable = this.folders.flatMap(yangFilesIn);
  }

  get paths(): string[] {
    return [...this.read.values()].map((file) => file.path);
  }

  /** The file that an `import`, `include` or `belongs-to` names. With no revision: a source, or else the newest. */
  find(reference: Statement, revision: string | undefined): ModuleFile {
    const name = reference.argument;
    const otherRevisions = new Set<string>();
    for (const candidates of this.candidates(name)) {
      const named = candidates.filter((file) => file.name === name);
      const found = revision === undefined ? newest(named) : named.find((file) => file.revision === revision);
      if (found) return found;
      for (const file of named) otherRevisions.add(file.revision || "one with no revision");
    }
    const wanted = `${reference.keyword === "include" ? "submodule" : "module"} ${quote(name)}`;
    const places = `in ${this.folders.join(", ")}`;
    if (otherRevisions.size === 0) fail(reference, `cannot find ${wanted} ${places}; add its folder with -p`);
    const others = [...otherRevisions].join(", ");
    return fail(reference, `cannot find revision ${revision} of ${wanted} ${places}; found ${others}`);
  }

  /** Ever wider sets of files, so that unrelated ones are read only when names lead nowhere. */
  private *candidates(name: string): Generator<readonly ModuleFile[]> {
    yield this.sources;
    const named = this.searchable.filter((path) => basename(path).replace(/(@.*)?\.yang$/i, "") === name);
    yield named.map((path) => this.file(path));
    const bundled = bundledModuleFile(name);
    if (bundled !== undefined) yield [this.file(bundled)];
    yield this.searchable.flatMap((path) => this.fileIfSound(path));
  }

  private file(path: string): ModuleFile {
    const key = resolve(path);
    const file = this.read.get(key) ?? readModuleFile(path);
    this.read.set(key, file);
    return file;
  }

  /** A broken neighbour that nothing asks for is no fault of this model. */
  private fileIfSound(path: string): ModuleFile[] {
    try {
      return [this.file(path)];
    } catch (error) {
      if (error instanceof ModelError) return [];
      throw error;
    }
  }
}
