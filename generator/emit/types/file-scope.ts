import { compareText, moduleIdentifier } from "../names.js";

/** A declaration in a module's file. */
export interface Declared {
  readonly module: string;
  readonly name: string;
}

/** How one file refers to declarations. It notes what it has to import. */
export class FileScope {
  readonly #module: string;
  readonly #imported = new Set<string>();
  #usesRuntime = false;

  constructor(module: string) {
    this.#module = module;
  }

  refer({ module, name }: Declared): string {
    if (module === this.#module) return name;
    this.#imported.add(module);
    return `${moduleIdentifier(module)}.${name}`;
  }

  /** A name from the entry point for generated code. */
  runtime(name: string): string {
    this.#usesRuntime = true;
    return `yang.${name}`;
  }

  get usesRuntime(): boolean {
    return this.#usesRuntime;
  }

  get importedModules(): string[] {
    return [...this.#imported].sort(compareText);
  }
}
