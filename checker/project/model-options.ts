/** How modules are compiled. */
export interface CompileFlags {
  readonly searchPath?: readonly string[];
  readonly features?: readonly string[];
  readonly strict?: boolean;
  readonly config?: string;
}

/** Which modules payloads are checked against. */
export interface ModelFlags extends CompileFlags {
  readonly yang?: readonly string[];
}
