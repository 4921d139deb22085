// Finds what a name refers to (RFC 7950 sections 5.5 and 6.2.1).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, formatPosition } from "../model-error.js";
import { isExtension, type Statement } from "../parse/statement.js";
import { groupBy } from "../sources/search.js";
import { didYouMean } from "../wording.js";
import type { Library, Module } from "./library.js";
import type { Warnings } from "./warnings.js";

const KINDS = ["typedef", "grouping", "identity", "feature", "extension"] as const;
type Kind = (typeof KINDS)[number];
const DEFINING: ReadonlySet<string> = new Set(KINDS);

/** The definitions among some statements, by kind and name. */
type Index = ReadonlyMap<string, ReadonlyMap<string, Statement>>;

const MAY_DEFINE = new Set("action container grouping input list notification output rpc".split(" "));
const NO_DEFINITIONS: Index = new Map();

function isDefinition(statement: Statement): boolean {
  return DEFINING.has(statement.keyword);
}

function secondDefinition(second: Statement, earlier: Statement): string {
  return `${second.keyword} ${quote(second.argument)} is already defined at ${formatPosition(earlier.position)}`;
}

export class Definitions {
  private readonly indexes = new Map<readonly Statement[], Index>();

  constructor(
    private readonly library: Library,
    private readonly warnings: Warnings,
  ) {}

  /** What `reference` means at the statement `at`. `builtIn` are further names to suggest. */
  resolve(kind: Kind, at: Statement, reference = at.argument, builtIn: Iterable<string> = []): Statement {
    const [prefix, name] = splitName(reference);
    const module = this.library.resolvePrefix(at, prefix);
    const scopes = this.scopes(module, at);
    const found = this.search(scopes, kind, name);
    if (found) return found;
    const known = scopes.flat().flatMap((statement) => (statement.keyword === kind ? [statement.argument] : []));
    const where = prefix === undefined ? "" : ` in module ${quote(module.name)}`;
    const noun = kind === "typedef" ? "type" : kind;
    return fail(at, `unknown ${noun} ${quote(name)}${where}${didYouMean(name, [...known, ...builtIn])}`);
  }

  /** The same, but undefined where that would fail. */
  find(kind: Kind, at: Statement): Statement | undefined {
    const [prefix, name] = splitName(at.argument);
    const module = prefix === undefined ? this.library.moduleOf(at) : this.library.prefixesAt(at).get(prefix);
    return module && this.search(this.scopes(module, at), kind, name);
  }

  topLevel(kind: Kind, module: Module, name: string): Statement | undefined {
    return this.search([module.body], kind, name);
  }

  /** `module:name`. */
  qualifiedName(definition: Statement): string {
    return `${this.library.moduleOf(definition).name}:${definition.argument}`;
  }

  /** Refuses a definition that repeats or hides another. */
  checkUnique(definition: Statement): void {
    if (!isDefinition(definition)) return;
    for (const [level, scope] of this.scopes(this.library.moduleOf(definition), definition).entries()) {
      const other = this.index(scope).get(definition.keyword)?.get(definition.argument);
      if (!other || other === definition) continue;
      if (level === 0) fail(definition, secondDefinition(definition, other));
      this.warnings.tolerate("hiddenDefinition", definition, secondDefinition(definition, other));
    }
  }

  /** The statement lists that `at` can see in a module, innermost first. */
  private scopes(module: Module, at: Statement): (readonly Statement[])[] {
    const scopes: (readonly Statement[])[] = [];
    if (module === this.library.moduleOf(at)) {
      for (let scope = at.parent; scope?.parent; scope = scope.parent) {
        if (MAY_DEFINE.has(scope.keyword) || isExtension(scope)) scopes.push(scope.children);
      }
    }
    scopes.push(module.body);
    return scopes;
  }

  private search(scopes: readonly (readonly Statement[])[], kind: Kind, name: string): Statement | undefined {
    for (const scope of scopes) {
      const found = this.index(scope).get(kind)?.get(name);
      if (found) return found;
    }
    return undefined;
  }

  private index(scope: readonly Statement[]): Index {
    const known = this.indexes.get(scope);
    if (known) return known;
    const definitions = scope.filter(isDefinition);
    // Reversed, so that the first of a name stays.
    const byKind = [...groupBy(definitions.toReversed(), ({ keyword }) => keyword)];
    const index: Index =
      definitions.length === 0
        ? NO_DEFINITIONS
        : new Map(byKind.map(([kind, some]) => [kind, new Map(some.map((one) => [one.argument, one]))]));
    this.indexes.set(scope, index);
    return index;
  }
}
