// The loaded modules, linked by their imports and includes.
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { checkGrammar } from "../parse/grammar.js";
import type { ModuleFile } from "../parse/module-file.js";
import { all, argumentOf, first, required, rootOf, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import { type Catalog, newest } from "./catalog.js";
import { tolerateUnknownEscapes } from "./dialect.js";
import { checkChain, Memo } from "./memo.js";
import type { Warnings } from "./warnings.js";

/** One revision of a module, with its submodules. */
export interface Module {
  readonly name: string;
  readonly revision: string;
  readonly root: Statement;
  /** The top-level statements of the module and of its submodules. */
  readonly body: readonly Statement[];
}

/** What the names in one file mean. */
interface FileScope {
  readonly module: Module;
  readonly prefixes: ReadonlyMap<string, Module>;
}

export class Library {
  /** The newest revision of each module that was asked for, by name. */
  readonly sources: readonly Module[];
  /** Every loaded revision. */
  readonly revisions: Module[] = [];
  /** One revision of each module, in order of name: the source, or else the newest. */
  readonly modules = new Map<string, Module>();
  private readonly scopes = new Map<Statement, FileScope>();
  private readonly loaded = new Memo<ModuleFile, Module>(
    "import",
    (file) => file.name,
    (file) => this.load(file),
  );

  constructor(
    private readonly catalog: Catalog,
    private readonly warnings: Warnings,
  ) {
    this.sources = this.sourceFiles().map((file) => this.loaded.get(file, file.root));
    for (const name of new Set(this.revisions.map((module) => module.name).sort())) {
      const named = (module: Module): boolean => module.name === name;
      const chosen = this.sources.find(named) ?? newest(this.revisions.filter(named));
      if (chosen) this.modules.set(name, chosen);
    }
    this.checkNamespaces();
  }

  /** The module in which, or in a submodule of which, a statement is written. */
  moduleOf(statement: Statement): Module {
    return this.scopeOf(statement).module;
  }

  prefixesAt(statement: Statement): ReadonlyMap<string, Module> {
    return this.scopeOf(statement).prefixes;
  }

  ownPrefixAt(statement: Statement): string {
    const root = rootOf(statement);
    return required((first(root.children, "belongs-to") ?? root).children, "prefix").argument;
  }

  /** The module that a prefix in a statement stands for; with no prefix, the statement's own. */
  resolvePrefix(statement: Statement, prefix: string | undefined): Module {
    const { module, prefixes } = this.scopeOf(statement);
    if (prefix === undefined) return module;
    const found = prefixes.get(prefix);
    return found ?? fail(statement, `no import has the prefix ${quote(prefix)}${didYouMean(prefix, prefixes.keys())}`);
  }

  private scopeOf(statement: Statement): FileScope {
    const scope = this.scopes.get(rootOf(statement));
    if (!scope) throw new Error(`${statement.position.file} was never linked.`);
    return scope;
  }

  private sourceFiles(): ModuleFile[] {
    const chosen = new Map<string, ModuleFile>();
    for (const source of this.catalog.sources) {
      const file = source.root.keyword === "module" ? source : this.ownerOf(source);
      const rival = chosen.get(file.name);
      if (!rival || rival.revision < file.revision) chosen.set(file.name, file);
      else if (rival !== file && rival.revision === file.revision) {
        this.warnings.warn(file.root, `this revision of ${quote(file.name)} is also in ${rival.path}, which is used`);
      }
    }
    return [...chosen.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  private ownerOf(submodule: ModuleFile): ModuleFile {
    checkGrammar(submodule.root);
    return this.find(required(submodule.root.children, "belongs-to"), "module");
  }

  private find(reference: Statement, kind: "module" | "submodule"): ModuleFile {
    const file = this.catalog.find(reference, argumentOf(reference.children, "revision-date"));
    if (file.root.keyword !== kind) fail(reference, `${quote(file.name)} is a ${file.root.keyword}, not a ${kind}`);
    return file;
  }

  private load(file: ModuleFile): Module {
    const parts = this.withSubmodules(file);
    const body = parts.flatMap((part) => part.root.children);
    const module = { name: file.name, revision: file.revision, root: file.root, body };
    for (const { root } of parts) {
      if (!this.scopes.has(root)) this.scopes.set(root, { module, prefixes: this.link(root, module) });
    }
    this.revisions.push(module);
    return module;
  }

  private withSubmodules(main: ModuleFile): ModuleFile[] {
    const parts = new Map([[main.name, main]]);
    // Depth first, which decides the order of the module's nodes. Submodules may include each other (RFC 7950 5.1).
    const visit = (part: ModuleFile, depth: number): void => {
      checkChain(depth, "include", part.root);
      checkGrammar(part.root);
      tolerateUnknownEscapes(part, this.warnings);
      for (const include of all(part.root.children, "include")) {
        if (parts.has(include.argument)) continue;
        const file = this.submodule(include, main);
        parts.set(file.name, file);
        visit(file, depth + 1);
      }
    };
    visit(main, 0);
    return [...parts.values()];
  }

  private submodule(include: Statement, main: ModuleFile): ModuleFile {
    const file = this.find(include, "submodule");
    const owner = argumentOf(file.root.children, "belongs-to") ?? main.name;
    if (owner !== main.name) fail(include, `submodule ${quote(file.name)} belongs to ${quote(owner)}`);
    return file;
  }

  private link(root: Statement, module: Module): Map<string, Module> {
    const prefixes = new Map([[this.ownPrefixAt(root), module]]);
    for (const reference of all(root.children, "import")) {
      const prefix = required(reference.children, "prefix");
      if (prefixes.has(prefix.argument)) fail(prefix, `the prefix ${quote(prefix.argument)} is already in use`);
      prefixes.set(prefix.argument, this.loaded.get(this.find(reference, "module"), reference));
    }
    return prefixes;
  }

  private checkNamespaces(): void {
    const owners = new Map<string, string>();
    for (const { name, root } of this.modules.values()) {
      const namespace = required(root.children, "namespace");
      const owner = owners.get(namespace.argument);
      if (owner !== undefined) fail(namespace, `module ${quote(owner)} already has this namespace`);
      owners.set(namespace.argument, name);
    }
  }
}
