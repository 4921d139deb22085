// The TypeScript type of a leaf's value. Typedefs and sets of identities are declared once, in their modules.

import { splitName } from "../../../runtime/yang/data.js";
import type { TypeSpec } from "../../../runtime/yang/schema.js";
import { builtInTypes } from "../../../runtime/yang/types.js";
import type { CompiledSchema } from "../../schema.js";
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

  constructor(schema: CompiledSchema) {
    for (const { name: module, typedefs } of schema.modules) {
      for (const typedef of typedefs) {
        const alias = { module, name: typedefName(typedef.name), terms: this.#spelledOut(typedef.type) };
        this.#typedefs.set(`${module}:${typedef.name}`, { ...alias, docs: docText(typedef) });
      }
    }
  }

  /** Sets of identities are found as leaves are met, so this is complete only after them. */
  aliasesOf(module: string): Alias[] {
    const inModule = (aliases: Iterable<Alias>): Alias[] => [...aliases].filter((alias) => alias.module === module);
    const identitySets = inModule(this.#identitySets.values()).sort((left, right) =>
      compareText(left.name, right.name),
    );
    return [...identitySets, ...inModule(this.#typedefs.values())];
  }

  termsOf({ type, module }: LeafNode): Term[] {
    const identities = builtInTypes(type).flatMap((member) => (member.kind === "identityref" ? member.identities : []));
    return distinct([...this.#named(type), ...bareIdentities(identities, module).map(stringLiteral)]);
  }

  /** A typedef stands for the type only if it has the same values: an enumeration may have been restricted since. */
  #named(type: TypeSpec): readonly Term[] {
    const terms = this.#spelledOut(type);
    const typedefs = (type.typedefs ?? []).map((name) => this.#typedefs.get(name));
    const typedef = typedefs.find((alias) => alias && isSame(alias.terms, terms));
    if (typedef) return [{ module: typedef.module, name: typedef.name }];
    if (type.kind === "leafref") return this.#named(type.target);
    return type.kind === "union" ? type.members.flatMap((member) => this.#named(member)) : terms;
  }

  #spelledOut(type: TypeSpec): Term[] {
    return distinct(builtInTypes(type).flatMap((member) => this.#builtIn(member)));
  }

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
  return line.length > LONGEST_ONE_LINE_UNION ? texts.join("\n  | ") : line;
}

function distinct(terms: readonly Term[]): Term[] {
  return [...new Map(terms.map((term) => [JSON.stringify(term), term])).values()];
}

function isSame(left: readonly Term[], right: readonly Term[]): boolean {
  return JSON.stringify(left) === JSON.stringify(right);
}
