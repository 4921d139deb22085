/** How modules are compiled. */
export interface CompileFlags {
  /** Folders, globs or archives that are searched for imports. */
  readonly searchPath?: readonly string[];
  /** Each is `module:a,b`, `module:` for none or `module:*`. */
  readonly features?: readonly string[];
  /** Globs for the names or paths of modules to leave out. */
  readonly exclude?: readonly string[];
  /** The file of a YANG library that names the modules, revisions, features and deviations to load. */
  readonly yangLibrary?: string;
  readonly strict?: boolean;
  /** The project file. */
  readonly config?: string;
}

/** Which modules payloads are checked against. */
export interface ModelFlags extends CompileFlags {
  /** Files, folders, globs or archives of modules to use in place of the bundled ones. */
  readonly yang?: readonly string[];
  /** False compiles the modules without the cache. */
  readonly cache?: boolean;
  /** Is told of each step of compiling. */
  readonly onProgress?: (text: string) => void;
}
