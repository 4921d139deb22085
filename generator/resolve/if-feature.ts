// if-feature expressions (RFC 7950 section 7.20.2).
import { quote } from "../../runtime/yang/text.js";
import { MAX_NESTING } from "../limits.js";
import { fail } from "../model-error.js";
import type { Statement } from "../parse/statement.js";

const OPERATORS = new Set(["and", "or", "not", "(", ")"]);

/** Looks up every feature named, with no short cut, so that a misspelt one is always found. */
export function evaluateIfFeature(statement: Statement, isOn: (reference: string) => boolean): boolean {
  const tokens = (statement.argument.match(/[()]|[^\s()]+/g) ?? []).toReversed();
  const refuse = (): never => fail(statement, `${quote(statement.argument)} is no valid if-feature expression`);
  const accept = (token: string): boolean => tokens.at(-1) === token && tokens.pop() !== undefined;

  function disjunction(depth: number): boolean {
    let value = conjunction(depth);
    while (accept("or")) value = conjunction(depth) || value;
    return value;
  }

  function conjunction(depth: number): boolean {
    let value = factor(depth);
    while (accept("and")) value = factor(depth) && value;
    return value;
  }

  function factor(depth: number): boolean {
    if (depth > MAX_NESTING) fail(statement, `the expression is nested deeper than the limit of ${MAX_NESTING}`);
    if (accept("not")) return !factor(depth + 1);
    if (accept("(")) {
      const value = disjunction(depth + 1);
      return accept(")") ? value : refuse();
    }
    const token = tokens.pop();
    return token === undefined || OPERATORS.has(token) ? refuse() : isOn(token);
  }

  const value = disjunction(0);
  return tokens.length === 0 ? value : refuse();
}
