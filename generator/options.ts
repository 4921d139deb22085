import { dirname } from "node:path";

/** Which modules to compile, and how. */
export interface CompileOptions {
  /** `.yang` files, folders, globs, `.jar` or `.zip` archives, or saved get-schema replies. */
  readonly sources: readonly string[];
  /** Folders, globs or archives that are searched for imports, after the folders of the sources. */
  readonly searchPaths?: readonly string[];
  /** Each is `module:a,b`, `module:` for none or `module:*`. A module that is not named has all its features on. */
  readonly features?: readonly string[];
  /** Globs for the names or paths of modules to leave out. Others may still import their definitions. */
  readonly exclude?: readonly string[];
  /** The file of an RFC 8525 or RFC 7895 document that names the modules, revisions, features and deviations to load. */
  readonly yangLibrary?: string;
  /** Refuses every breach of the standard, where the default is to warn of those whose meaning is clear. */
  readonly strict?: boolean;
  /** A module or deviation that cannot load is left out with a warning, unless its file is a source of its own. */
  readonly leaveOut?: boolean;
  /** Is told of each step of the work. */
  readonly onProgress?: (text: string) => void;
}

/** With a YANG library and no sources, the modules are looked for beside it. */
export function sourcesOf({ sources, yangLibrary }: CompileOptions): readonly string[] {
  return sources.length === 0 && yangLibrary !== undefined ? [dirname(yangLibrary)] : sources;
}
