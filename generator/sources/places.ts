// Finds the module files of a source or search path: a file, a folder, an archive or a glob.
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { catching, fail, ModelError, wholeOf } from "../model-error.js";
import { ModuleFile } from "../parse/module-file.js";
import { ENTRY_MARK, unpackModules } from "./archive.js";
import { ARCHIVE_FILE, type Disk, MODULE_FILE } from "./disk.js";
import { isSkippedFolder } from "./skipped.js";

export interface Place {
  /** Where imports are looked for, as a message names it. */
  readonly name: string;
  /** Set if the path names one module's file. */
  readonly isFile: boolean;
  /** The modules that it stands for as a source. */
  own(): readonly ModuleFile[];
  /** The modules in which an import is looked for first. */
  near(): readonly ModuleFile[];
  /** The modules in the subfolders of a folder that has modules of its own. */
  nested(): readonly ModuleFile[];
}

const GLOB_MARK = /[*?[\]{}]/;

export function isGlob(path: string): boolean {
  return GLOB_MARK.test(path);
}

export function picomatch(): typeof import("picomatch") {
  return createRequire(import.meta.url)("picomatch");
}

export function withSlashes(path: string): string {
  return path.replaceAll(sep, "/");
}

function once<Result>(compute: () => Result): () => Result {
  let result: Result | undefined;
  return () => (result ??= compute());
}

/** Gives one `ModuleFile` for each file, however many paths lead to it. */
export class Places {
  private readonly files = new Map<string, ModuleFile>();
  private readonly archives = new Map<string, Map<string, Uint8Array>>();
  /** Folders and archives that a search came upon and could not read. */
  readonly unreadable: ModelError[] = [];

  constructor(private readonly disk: Disk) {}

  at(path: string): Place {
    const stats = this.disk.status(path);
    if (stats?.isDirectory()) return this.folder(path);
    if (!stats && isGlob(path)) return this.glob(path);
    if (!stats) return fail(wholeOf(path), "no such file or folder");
    if (/\.(?:tar|tgz|tar\.\w+)$/i.test(path))
      fail(wholeOf(path), "only .jar and .zip archives can be read; unpack this one");
    if (ARCHIVE_FILE.test(path)) {
      const own = once(() => this.modulesAt(path));
      return { name: path, isFile: false, own, near: own, nested: () => [] };
    }
    const near = once(() => this.topOf(dirname(path)));
    return { name: dirname(path), isFile: true, own: () => [this.file(path)], near, nested: () => [] };
  }

  file(path: string): ModuleFile {
    const key = resolve(path);
    const file = this.files.get(key) ?? new ModuleFile(path, () => this.read(path));
    this.files.set(key, file);
    return file;
  }

  /** The content of a file, or of an entry of an archive. */
  read(path: string): Uint8Array {
    const archive = path.slice(0, Math.max(0, path.indexOf(ENTRY_MARK)));
    return (ARCHIVE_FILE.test(archive) && this.unpacked(archive).get(path)) || this.disk.read(path);
  }

  /** Without modules of its own, a folder is a checkout, and without any it may be a distribution full of jars. */
  private folder(path: string): Place {
    const top = once(() => this.topOf(path));
    const walked = once(() => this.walk(path, () => false));
    const deep = once(() => walked().flatMap((file) => (ARCHIVE_FILE.test(file) ? [] : [this.file(file)])));
    const own = once(() => {
      if (top().length > 0) return top();
      return deep().length > 0 ? deep() : walked().flatMap((jar) => this.ifReadable(() => this.modulesAt(jar)) ?? []);
    });
    return {
      name: path,
      isFile: false,
      own,
      near: own,
      nested: () => (top().length > 0 ? deep().slice(top().length) : []),
    };
  }

  /** A folder that it matches counts with all the modules below it. */
  private glob(pattern: string): Place {
    const matcher = picomatch();
    const { base, glob } = matcher.scan(withSlashes(pattern));
    const root = base || ".";
    const steps = glob.split("/");
    const isMatch = matcher(glob, { dot: true });
    const isBelowMatch = matcher(`${glob.replace(/\/$/, "")}/**`, { dot: true });
    const paths = this.disk.status(root)?.isDirectory() ? this.walk(root, (name) => steps.includes(name)) : [];
    const wanted = paths.filter((file) => {
      const path = withSlashes(relative(root, file));
      return isMatch(path) || (!ARCHIVE_FILE.test(path) && isBelowMatch(path));
    });
    if (wanted.length === 0) fail(wholeOf(pattern), "no .yang, .jar or .zip file matches this pattern");
    const own = once(() => wanted.flatMap((file) => this.modulesAt(file)));
    const near = once(() => [
      ...new Set([...own(), ...[...new Set(wanted.map(dirname))].flatMap((folder) => this.topOf(folder))]),
    ]);
    return { name: pattern, isFile: false, own, near, nested: () => [] };
  }

  private topOf(folder: string): ModuleFile[] {
    const names = this.disk.list(folder).files.filter((name) => MODULE_FILE.test(name));
    return names.map((name) => this.file(join(folder, name)));
  }

  private modulesAt(path: string): ModuleFile[] {
    return (ARCHIVE_FILE.test(path) ? [...this.unpacked(path).keys()] : [path]).map((file) => this.file(file));
  }

  private unpacked(archive: string): Map<string, Uint8Array> {
    const entries = this.archives.get(archive) ?? unpackModules(this.disk.read(archive), archive);
    this.archives.set(archive, entries);
    return entries;
  }

  /** The modules and archives in and below a folder, nearest first. `isNamed` keeps a folder that is otherwise skipped. */
  private walk(root: string, isNamed: (name: string) => boolean): string[] {
    const found: string[] = [];
    const folders = [root];
    // Links may lead in a circle.
    const seen = new Set<string>();
    for (const folder of folders) {
      const stats = this.disk.status(folder);
      if (seen.size === seen.add(stats?.ino ? `${stats.dev} ${stats.ino}` : folder).size) continue;
      const listing = this.ifReadable(() => this.disk.list(folder));
      for (const name of listing?.files ?? []) found.push(join(folder, name));
      for (const name of listing?.folders ?? []) {
        if (isNamed(name) || !isSkippedFolder(name, basename(resolve(folder)))) folders.push(join(folder, name));
      }
    }
    return found;
  }

  private ifReadable<Result>(read: () => Result): Result | undefined {
    const result = catching(read);
    if (!(result instanceof ModelError)) return result;
    this.unreadable.push(result);
    return undefined;
  }
}
