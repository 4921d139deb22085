export const AXES = [
  "ancestor",
  "ancestor-or-self",
  "attribute",
  "child",
  "descendant",
  "descendant-or-self",
  "following",
  "following-sibling",
  "namespace",
  "parent",
  "preceding",
  "preceding-sibling",
  "self",
] as const;

export type Axis = (typeof AXES)[number];

/** A name of "*" is the wildcard. */
export type NodeTest =
  | { readonly kind: "name"; readonly prefix?: string; readonly name: string }
  | { readonly kind: "node" | "text" | "comment" | "processing-instruction" };

export interface Step {
  readonly axis: Axis;
  readonly test: NodeTest;
  readonly predicates: readonly Expression[];
}

export type Comparison = "=" | "!=" | "<" | "<=" | ">" | ">=";
export type Operator = "or" | "and" | Comparison | "+" | "-" | "*" | "div" | "mod" | "|";

export type Expression =
  | { readonly kind: "literal"; readonly value: string | number }
  | { readonly kind: "binary"; readonly operator: Operator; readonly left: Expression; readonly right: Expression }
  | { readonly kind: "negate"; readonly operand: Expression }
  | { readonly kind: "call"; readonly name: FunctionName; readonly args: readonly Expression[] }
  | { readonly kind: "filter"; readonly source: Expression; readonly predicates: readonly Expression[] }
  | { readonly kind: "path"; readonly from: "root" | "context" | Expression; readonly steps: readonly Step[] };

/** The functions of XPath 1.0 and YANG 1.1, with their least and most arguments. */
export const ARITIES = {
  last: [0, 0],
  position: [0, 0],
  count: [1, 1],
  id: [1, 1],
  "local-name": [0, 1],
  "namespace-uri": [0, 1],
  name: [0, 1],
  string: [0, 1],
  concat: [2, Infinity],
  "starts-with": [2, 2],
  contains: [2, 2],
  "substring-before": [2, 2],
  "substring-after": [2, 2],
  substring: [2, 3],
  "string-length": [0, 1],
  "normalize-space": [0, 1],
  translate: [3, 3],
  boolean: [1, 1],
  not: [1, 1],
  true: [0, 0],
  false: [0, 0],
  lang: [1, 1],
  number: [0, 1],
  sum: [1, 1],
  floor: [1, 1],
  ceiling: [1, 1],
  round: [1, 1],
  current: [0, 0],
  "re-match": [2, 2],
  deref: [1, 1],
  "derived-from": [2, 2],
  "derived-from-or-self": [2, 2],
  "enum-value": [1, 1],
  "bit-is-set": [2, 2],
} as const;

export type FunctionName = keyof typeof ARITIES;

/** The expressions directly inside one, predicates included. */
export function subexpressions(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "literal":
      return [];
    case "binary":
      return [expression.left, expression.right];
    case "negate":
      return [expression.operand];
    case "call":
      return expression.args;
    case "filter":
      return [expression.source, ...expression.predicates];
    case "path": {
      const predicates = expression.steps.flatMap((step) => step.predicates);
      return typeof expression.from === "string" ? predicates : [expression.from, ...predicates];
    }
  }
}

export class XPathError extends Error {}
