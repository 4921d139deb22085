import { all, type Statement } from "../parse/statement.js";
import type { Definitions } from "./definitions.js";
import type { Failures } from "./failures.js";
import type { Features } from "./features.js";
import type { Library } from "./library.js";
import { Memo } from "./memo.js";

interface Identity {
  readonly bases: readonly string[];
  readonly isEnabled: boolean;
}

/** The identities of all loaded modules, as `module:name`. */
export class Identities {
  private readonly byName = new Map<string, Identity>();
  private readonly directlyDerived = new Map<string, string[]>();
  private readonly resolved = new Memo<Statement, Identity>(
    "identity",
    (identity) => identity.argument,
    (identity) => ({
      bases: all(identity.children, "base").map((base) => this.resolveBase(base)),
      isEnabled: this.features.allow(identity.children),
    }),
  );

  constructor(
    library: Library,
    private readonly definitions: Definitions,
    private readonly features: Features,
    failures: Failures,
  ) {
    // An older revision adds only what the one in use has dropped.
    for (const module of new Set([...library.modules.values(), ...library.revisions])) {
      for (const identity of all(module.body, "identity")) failures.attempt(module.root, () => this.add(identity));
    }
  }

  /** Each identity with its direct bases. One that a feature turns off stays, as others may derive through it. */
  get table(): Record<string, readonly string[]> {
    return Object.fromEntries([...this.byName].map(([name, { bases }]) => [name, bases]));
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  resolveBase(base: Statement): string {
    const identity = this.definitions.resolve("identity", base);
    this.resolved.get(identity, base);
    return this.definitions.qualifiedName(identity);
  }

  /** The enabled identities that derive from every one of `bases`, sorted. */
  derivedFromAll(bases: readonly string[]): string[] {
    const [candidates = [], ...others] = bases.map((base) => this.derivedFrom(base));
    return [...candidates]
      .filter((name) => this.byName.get(name)?.isEnabled && others.every((derived) => derived.has(name)))
      .sort();
  }

  private derivedFrom(base: string): Set<string> {
    const found = new Set(this.directlyDerived.get(base));
    for (const name of found) for (const derived of this.directlyDerived.get(name) ?? []) found.add(derived);
    return found;
  }

  private add(statement: Statement): void {
    const name = this.definitions.qualifiedName(statement);
    if (this.byName.has(name)) return;
    const identity = this.resolved.get(statement, statement);
    this.byName.set(name, identity);
    for (const base of identity.bases) {
      const derived = this.directlyDerived.get(base) ?? [];
      derived.push(name);
      this.directlyDerived.set(base, derived);
    }
  }
}
