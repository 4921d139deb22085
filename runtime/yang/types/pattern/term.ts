import { perNode } from "../../schema/per-node.js";

/** A parsed pattern. An atom is one character, given as the source of a RegExp with the `u` flag. */
export type Term =
  | Atom
  | { readonly kind: "group"; readonly branches: readonly (readonly Term[])[] }
  | {
      readonly kind: "repeat";
      readonly body: Term;
      readonly min: number;
      readonly max: number;
      readonly source: string;
    };

export interface Atom {
  readonly kind: "atom";
  readonly source: string;
}

export function sourceOf(term: Term): string {
  if (term.kind === "atom") return term.source;
  if (term.kind === "repeat") return sourceOf(term.body) + term.source;
  return `(?:${term.branches.map((branch) => branch.map(sourceOf).join("")).join("|")})`;
}

export const regExpOf = perNode((term: Term) => new RegExp(`^${sourceOf(term)}$`, "u"));
