// The TypeScript type of a leaf's value. Typedefs and sets of identities are declared once, in their modules.

import { splitName } from "../../../runtime/yang/data.js";
import { perNode, type TypeSpec } from "../../../runtime/yang/schema.js";
import { builtInTypes } from "../../../runtime/yang/types.js";
import type { CompiledSchema } from "../../schema.js";
import { groupBy, perText } from "../collections.js";
import { bareIdentities } from "../json-schema/editor-schema.js";
import type { LeafNode } from "../layout.js";
import { compareText, pascalCase } from "../names.js";
import { docText, stringLiteral } from "../source-text.js";
import type { Declared, FileScope } from "./file-scope.js";

/** A member of a union: its text, or a declaration. */
export type Term = string | Declared;

export interface Alias extends Declared {
  readonly terms: readonly Term[];
  readonly docs: string;
}

const LONGEST_ONE_LINE_UNION = 80;

export class LeafTypes {
  readonly #typedefs = new Map<string, Alias>();
  readonly #identitySets = new Map<string, Alias>();
  #byModule: ReadonlyMap<string, readonly Alias[]> | undefined;

  constructor(schema: CompiledSchema) {
    for (const { name: module, typedefs } of schema.modules) {
      for (const typedef of typedefs) {
        const alias = { module, name: typedefName(typedef.name), terms: this.#spelledOut(typedef.type) };
        this.#typedefs.set(`${module}:${typedef.name}`, { ...alias, docs: docText(typedef) });
      }
    }
  }

  /** Sets of identities are found as leaves are met, so this may be called only after them. */
  aliasesOf(module: string): readonly Alias[] {
    if (!this.#byModule) {
      const identitySets = [...this.#identitySets.values()].sort((left, right) => compareText(left.name, right.name));
      this.#byModule = groupBy([...identitySets, ...this.#typedefs.values()], (alias) => alias.module);
    }
    return this.#byModule.get(module) ?? [];
  }

  termsOf({ type, module }: LeafNode): readonly Term[] {
    return this.#termsIn(type)(module);
  }

  readonly #termsIn = perNode((type: TypeSpec) => {
    const named = this.#named(type);
    const identities = builtInTypes(type).flatMap((member) => (member.kind === "identityref" ? member.identities : []));
    return perText((module) => distinct([...named, ...bareIdentities(identities, module).map(stringLiteral)]));
  });

  /** A typedef stands for the type only if it has the same values: an enumeration may have been restricted since. */
  #named(type: TypeSpec): readonly Term[] {
    const terms = this.#spelledOut(type);
    const typedefs = (type.typedefs ?? []).map((name) => this.#typedefs.get(name));
    const typedef = typedefs.find((alias) => alias && isSame(alias.terms, terms));
    if (typedef) return [{ module: typedef.module, name: typedef.name }];
    if (type.kind === "leafref") return this.#named(type.target);
    return type.kind === "union" ? type.members.flatMap((member) => this.#named(member)) : terms;
  }

  readonly #spelledOut = perNode((type: TypeSpec): readonly Term[] =>
    distinct(builtInTypes(type).flatMap((member) => this.#builtIn(member))),
  );

  #builtIn(type: TypeSpec): readonly Term[] {
    if (type.kind === "enumeration") return type.enums.map(([name]) => stringLiteral(name));
    if (type.kind === "identityref") return this.#identities(type.bases, type.identities.map(stringLiteral));
    if (type.kind === "empty") return ["[null]"];
    if (type.kind === "boolean") return ["boolean"];
    return [/^u?int(8|16|32)$/.test(type.kind) ? "number" : "string"];
  }

  #identities([base, ...otherBases]: readonly string[], terms: readonly string[]): readonly Term[] {
    if (base === undefined || otherBases.length > 0) return terms;
    const [module = "", identity] = splitName(base);
    const name = `${pascalCase(identity)}$identity`;
    const alias = this.#identitySets.get(base) ?? {
      module,
      name,
      terms,
      docs: `The identities derived from \`${base}\`.`,
    };
    this.#identitySets.set(base, alias);
    return isSame(alias.terms, terms) ? [{ module, name }] : terms;
  }
}

export function typedefName(typedef: string): string {
  return `${pascalCase(typedef)}$type`;
}

export function unionText(terms: readonly Term[], scope: FileScope): string {
  const texts = terms.map((term) => (typeof term === "string" ? term : scope.refer(term)));
  const line = texts.join(" | ") || "never";
  return line.length > LONGEST_ONE_LINE_UNION ? texts.join("\n| ") : line;
}

function termKey(term: Term): string {
  return typeof term === "string" ? term : `${term.module}:${term.name}`;
}

function distinct(terms: readonly Term[]): readonly Term[] {
  return terms.length < 2 ? terms : [...new Map(terms.map((term) => [termKey(term), term])).values()];
}

function isSame(left: readonly Term[], right: readonly Term[]): boolean {
  return left.length === right.length && left.every((term, index) => termKey(term) === termKey(right[index]!));
}
