// Finds what a name refers to (RFC 7950 sections 5.5 and 6.2.1).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail, formatPosition } from "../model-error.js";
import type { Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import type { Library, Module } from "./library.js";

const KINDS = ["typedef", "grouping", "identity", "feature", "extension"] as const;
type Kind = (typeof KINDS)[number];

/** The definitions among some statements, by `kind name`. */
type Index = ReadonlyMap<string, Statement>;

function isDefinition(statement: Statement): boolean {
  return (KINDS as readonly string[]).includes(statement.keyword);
}

function refuseSecond(second: Statement, earlier: Statement): never {
  const name = `${second.keyword} ${quote(second.argument)}`;
  return fail(second, `${name} is already defined at ${formatPosition(earlier.position)}`);
}

export class Definitions {
  private readonly indexes = new Map<readonly Statement[], Index>();

  constructor(private readonly library: Library) {}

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
    for (const scope of this.scopes(this.library.moduleOf(definition), definition)) {
      const other = this.index(scope).get(`${definition.keyword} ${definition.argument}`);
      if (other && other !== definition) refuseSecond(definition, other);
    }
  }

  /** The statement lists that `at` can see in a module, innermost first. */
  private scopes(module: Module, at: Statement): (readonly Statement[])[] {
    const scopes: (readonly Statement[])[] = [];
    if (module === this.library.moduleOf(at)) {
      for (let scope = at.parent; scope?.parent; scope = scope.parent) scopes.push(scope.children);
    }
    return [...scopes, module.body];
  }

  private search(scopes: readonly (readonly Statement[])[], kind: Kind, name: string): Statement | undefined {
    for (const scope of scopes) {
      const found = this.index(scope).get(`${kind} ${name}`);
      if (found) return found;
    }
    return undefined;
  }

  private index(scope: readonly Statement[]): Index {
    const known = this.indexes.get(scope);
    if (known) return known;
    const index = new Map<string, Statement>();
    for (const definition of scope.filter(isDefinition)) {
      const key = `${definition.keyword} ${definition.argument}`;
      const earlier = index.get(key);
      if (earlier) refuseSecond(definition, earlier);
      index.set(key, definition);
    }
    this.indexes.set(scope, index);
    return index;
  }
}
