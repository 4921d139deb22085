import { basename, dirname, relative, resolve } from "node:path";
import type { ModuleHeader } from "../parse/module-file.js";
import type { Statement } from "../parse/statement.js";
import { picomatch, withSlashes } from "./places.js";

interface Candidate {
  readonly path: string;
  readonly roughHeader: Pick<ModuleHeader, "name" | "revision">;
}

type Test = (file: Candidate) => boolean;

/** The modules that `--exclude` names. */
export class Exclusions {
  private readonly tests: ReadonlyMap<string, Test>;
  private readonly used = new Set<string>();
  private readonly results = new Map<Candidate, boolean>();

  constructor(globs: readonly string[], sources: readonly string[]) {
    this.tests = new Map(globs.map((glob) => [glob, glob.includes("/") ? byPath(glob) : byName(glob, sources)]));
  }

  /** The globs that have matched no file so far. */
  get unused(): string[] {
    return [...this.tests.keys()].filter((glob) => !this.used.has(glob));
  }

  /** For a module that has no file. */
  hasName(name: string): boolean {
    return this.has({ path: name, roughHeader: { name, revision: "" } });
  }

  /** Whether a statement is written in a file that has been found to be excluded. */
  hasStatement({ source }: Statement): boolean {
    return [...this.results].some(([{ path }, isExcluded]) => isExcluded && path === source.file);
  }

  has(file: Candidate): boolean {
    if (this.tests.size === 0) return false;
    const known = this.results.get(file);
    if (known !== undefined) return known;
    const matching = [...this.tests].filter(([, test]) => test(file));
    for (const [glob] of matching) this.used.add(glob);
    this.results.set(file, matching.length > 0);
    return matching.length > 0;
  }
}

/** It matches the end of the path of a file or of a folder above it, and so means the same from any working folder. */
function byPath(glob: string): Test {
  const end = glob.replace(/^(?:\.{0,2}\/)+|\/$/g, "");
  const isMatch = picomatch()([`**/${end}`, `**/${end}/**`], { dot: true });
  return (file) => isMatch(withSlashes(resolve(file.path)).replace(/^\//, ""));
}

/** It matches the name of a module, of its file, or of a folder between a source and the file. */
function byName(glob: string, sources: readonly string[]): Test {
  const matcher = picomatch()(glob || "/", { dot: true });
  return (file) => {
    const ways = sources.map((source) => withSlashes(relative(source, dirname(file.path))));
    const folders = ways.flatMap((way) => (way.startsWith("..") ? [] : way.split("/")));
    const { name, revision } = file.roughHeader;
    return [name, `${name}@${revision}`, basename(file.path), ...folders].some((text) => matcher(text));
  };
}
