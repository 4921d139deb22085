import type { XPathSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { type Expression, parseXPath, subexpressions, XPathError } from "../../runtime/yang/xpath.js";
import { fail } from "../model-error.js";
import { IDENTIFIER, type SourceText, type Statement } from "../parse/statement.js";
import type { Library } from "./library.js";
import { PairMap } from "./memo.js";
import type { Warnings } from "./warnings.js";

interface ParsedXPath {
  readonly spec: XPathSpec;
  readonly expression: Expression;
}

const PREFIX_IN_LITERAL = new RegExp(`(?<![\\w.-])${IDENTIFIER}(?=:)`, "g");

/** An expression and all those inside it. */
export function allParts(expression: Expression): Expression[] {
  const parts = [expression];
  for (const part of parts) for (const inner of subexpressions(part)) parts.push(inner);
  return parts;
}

/** Parses each argument of a `when`, `must` or `path` once, and binds its prefixes. */
export class XPaths {
  /** By file and text, which vendors repeat a lot. */
  private readonly parsed = new PairMap<SourceText, string, ParsedXPath>();
  private readonly expressions = new Map<string, Expression>();
  private readonly unreadable = new Map<Statement, ParsedXPath>();

  constructor(
    private readonly library: Library,
    private readonly warnings: Warnings,
  ) {}

  /** The same for a `when` or `must`. One that cannot be read stays, marked, since a `when` makes its node optional. */
  ofRule(rule: Statement): ParsedXPath {
    const parsed =
      this.parsed.get(rule.source, rule.argument) ??
      this.unreadable.get(rule) ??
      this.warnings.excusing("unreadableRule", () => this.of(rule));
    if (parsed) return parsed;
    const unchecked = `${quote(rule.argument)} cannot be read`;
    const standIn = {
      expression: parseXPath("true()"),
      spec: { xpath: "true()", prefixes: { "": this.library.moduleOf(rule).name }, unchecked },
    };
    this.unreadable.set(rule, standIn);
    return standIn;
  }

  of(statement: Statement): ParsedXPath {
    const known = this.parsed.get(statement.source, statement.argument);
    if (known) return known;
    const expression = this.expressions.get(statement.argument) ?? parse(statement);
    this.expressions.set(statement.argument, expression);
    const used = ["", ...allParts(expression).flatMap((part) => this.prefixesIn(part, statement))];
    const prefixes = used.map((prefix) => [prefix, this.library.resolvePrefix(statement, prefix || undefined).name]);
    const result = { expression, spec: { xpath: statement.argument, prefixes: Object.fromEntries(prefixes) } };
    return this.parsed.set(statement.source, statement.argument, result);
  }

  /** Text in a literal counts as a prefix only if the module declares it. */
  private prefixesIn(part: Expression, statement: Statement): string[] {
    if (part.kind === "path") {
      return part.steps.flatMap(({ test }) => (test.kind === "name" && test.prefix ? [test.prefix] : []));
    }
    if (part.kind !== "literal" || typeof part.value !== "string") return [];
    const declared = this.library.prefixesAt(statement);
    return (part.value.match(PREFIX_IN_LITERAL) ?? []).filter((prefix) => declared.has(prefix));
  }
}

function parse(statement: Statement): Expression {
  try {
    return parseXPath(statement.argument);
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    return fail(statement, `${statement.keyword} ${quote(statement.argument)} is no valid XPath: ${error.message}`);
  }
}
