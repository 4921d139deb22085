// The loaded modules, linked by their imports and includes.
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { ModuleFile } from "../parse/module-file.js";
import { all, argumentOf, first, required, rootOf, type SourceText, type Statement } from "../parse/statement.js";
import type { Breach } from "../slips.js";
import { type Catalog, newest } from "../sources/catalog.js";
import { groupBy } from "../sources/search.js";
import { didYouMean } from "../wording.js";
import type { Culprit, Failures } from "./failures.js";
import { checkChain, Memo } from "./memo.js";
import type { Warnings } from "./warnings.js";

/** One revision of a module, with its submodules. */
export interface Module {
  readonly name: string;
  readonly revision: string;
  readonly file: ModuleFile;
  readonly submodules: readonly ModuleFile[];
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
  /** The modules that were asked for and have not failed, by name. */
  readonly sources: readonly Module[];
  /** Every loaded revision. */
  readonly revisions: Module[] = [];
  /** One revision of each module, in order of name: the source, or else the newest. */
  readonly modules = new Map<string, Module>();
  private readonly scopes = new Map<SourceText, FileScope>();
  private readonly included = new Set<ModuleFile>();
  private readonly loaded = new Memo<ModuleFile, Module | undefined>(
    "import",
    (file) => file.header.name,
    (file) => this.load(file),
  );

  constructor(
    private readonly catalog: Catalog,
    private readonly warnings: Warnings,
    private readonly failures: Failures,
  ) {
    this.sources = catalog.roots.flatMap((file) => this.loaded.get(file, file.root) ?? []);
    for (const file of catalog.rest) if (!this.included.has(file)) this.checkStray(file);
    const sources = new Set(this.sources);
    const revisions = groupBy(this.revisions, ({ name }) => name);
    for (const name of [...revisions.keys()].sort()) {
      const named = revisions.get(name)!;
      this.modules.set(name, named.find((module) => sources.has(module)) ?? newest(named, ({ revision }) => revision)!);
    }
    this.checkNamespaces();
  }

  /** The module in which, or in a submodule of which, a statement is written. */
  moduleOf(statement: Statement): Module {
    return this.scopeOf(statement).module;
  }

  /** What to leave out when a node in this module's namespace is wrong. */
  culpritFor(moduleName: string): Culprit {
    return this.modules.get(moduleName)!.root;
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

  /** Tolerates the slips, and blames the rest on the culprit. */
  report(breaches: readonly Breach[], culprit: Culprit): void {
    for (const { place, text, slip } of breaches) {
      if (slip) this.warnings.tolerate(slip, place, text);
      else this.failures.of(culprit).errors.push({ position: place.position, message: text });
    }
  }

  private scopeOf(statement: Statement): FileScope {
    const scope = this.scopes.get(statement.source);
    if (!scope) throw new Error(`${statement.source.file} was never linked.`);
    return scope;
  }

  /** A source that is no part of any module must not be broken unnoticed. */
  private checkStray(file: ModuleFile): void {
    if (this.failures.has(file.root)) return;
    const owner = first(file.root.children, "belongs-to");
    const found = owner && this.catalog.find(owner.argument);
    if (found instanceof ModuleFile && (this.failures.has(found.root) || this.catalog.exclusions.has(found))) return;
    this.report(
      file.breaches.filter(({ slip }) => !slip),
      file.root,
    );
    if (owner) this.failures.attempt(file.root, () => this.find(owner, "module", file.root));
  }

  /** Undefined if it is missing, which fails the culprit. */
  private find(reference: Statement, kind: "module" | "submodule", culprit: Culprit): ModuleFile | undefined {
    const revision = argumentOf(reference.children, "revision-date");
    let found = this.catalog.find(reference.argument, revision);
    if (!(found instanceof ModuleFile) && kind === "submodule" && revision && found.otherRevisions.length > 0) {
      this.warnings.tolerate(
        "submoduleRevision",
        reference,
        `no file has revision ${revision} of submodule ${quote(found.name)}`,
      );
      found = this.catalog.find(reference.argument);
    }
    if (!(found instanceof ModuleFile))
      return void this.failures.of(culprit).missing.push({ ...found, kind, position: reference.position });
    const { keyword } = found.root;
    if (found.isScanned && keyword !== kind)
      fail(reference, `${quote(reference.argument)} is a ${keyword}, not a ${kind}`);
    return found;
  }

  private load(file: ModuleFile): Module | undefined {
    const { root, header } = file;
    if (this.failures.has(root)) return undefined;
    const parts = this.withSubmodules(file);
    const body = parts.flatMap((part) => part.root.children);
    const module = { name: header.name, revision: header.revision, file, submodules: parts.slice(1), root, body };
    // The imports of a module that has failed are still followed, to list all that are missing.
    const scopes = parts.map((part) => [part.root.source, { module, prefixes: this.link(part.root, module) }] as const);
    if (this.failures.has(root)) return undefined;
    for (const [source, scope] of scopes) if (!this.scopes.has(source)) this.scopes.set(source, scope);
    this.revisions.push(module);
    return module;
  }

  /** Depth first, which decides the order of the module's nodes. Submodules may include each other (RFC 7950 5.1). */
  private withSubmodules(main: ModuleFile): ModuleFile[] {
    const parts = new Map([[main.header.name, main]]);
    const visit = (part: ModuleFile, depth: number): void => {
      this.included.add(part);
      this.report(part.breaches, main.root);
      for (const include of all(part.root.children, "include")) {
        if (parts.has(include.argument)) continue;
        this.failures.attempt(main.root, () => {
          checkChain(depth, "include", include);
          const file = this.find(include, "submodule", main.root);
          if (!file) return;
          const owner = argumentOf(file.root.children, "belongs-to") ?? main.header.name;
          if (owner !== main.header.name)
            fail(include, `submodule ${quote(include.argument)} belongs to ${quote(owner)}`);
          parts.set(include.argument, file);
          visit(file, depth + 1);
        });
      }
    };
    visit(main, 0);
    return [...parts.values()];
  }

  private link(root: Statement, module: Module): Map<string, Module> {
    const prefixes = new Map([
      [argumentOf((first(root.children, "belongs-to") ?? root).children, "prefix") ?? "", module],
    ]);
    for (const reference of all(root.children, "import")) {
      this.failures.attempt(module.root, () => {
        const file = this.find(reference, "module", module.root);
        const imported = file && this.loaded.get(file, reference);
        if (file && !imported) this.failures.of(module.root).cause ??= file.root;
        const prefix = first(reference.children, "prefix");
        if (!imported || !prefix) return;
        if ((prefixes.get(prefix.argument) ?? imported) !== imported) {
          fail(prefix, `the prefix ${quote(prefix.argument)} is already in use`);
        }
        if (prefixes.has(prefix.argument))
          this.warnings.tolerate("strayNote", reference, `${quote(imported.name)} is imported twice`);
        prefixes.set(prefix.argument, imported);
      });
    }
    return prefixes;
  }

  private checkNamespaces(): void {
    const owners = new Map<string, string>();
    for (const { name, root } of this.modules.values()) {
      const { argument: namespace, position } = required(root.children, "namespace");
      const owner = owners.get(namespace);
      if (owner === undefined) owners.set(namespace, name);
      else
        this.failures.of(root).errors.push({ position, message: `module ${quote(owner)} already has this namespace` });
    }
  }
}
