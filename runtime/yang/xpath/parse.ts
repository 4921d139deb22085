import { quote } from "../text/printable.js";
import {
  ARITIES,
  AXES,
  type Axis,
  type Expression,
  type FunctionName,
  type NodeTest,
  type Operator,
  type Step,
  XPathError,
} from "./ast.js";

export { XPathError };

const NAME = String.raw`[A-Za-z_\u00c0-\uffff][\w.\u00b7-\uffff-]*`;
const TOKEN = new RegExp(
  String.raw`\s*("[^"]*"|'[^']*'|\d+\.?\d*|\.\d+|${NAME}(?::(?:${NAME}|\*))?|\.\.|::|//|[!<>]=|\S)`,
  "y",
);
const NAME_START = /^[A-Za-z_\u00c0-\uffff]/;
/** Loosest first. */
const PRECEDENCE: readonly (readonly Operator[])[] = [
  ["or"],
  ["and"],
  ["=", "!="],
  ["<", "<=", ">", ">="],
  ["+", "-"],
  ["*", "div", "mod"],
];
const NODE_TYPES = ["node", "text", "comment", "processing-instruction"] as const;
const ANY_DEPTH: Step = { axis: "descendant-or-self", test: { kind: "node" }, predicates: [] };
const DEEPEST_NESTING = 100;
const MOST_TOKENS = 10_000;

export function parseXPath(text: string): Expression {
  const tokens: string[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) tokens.push(match[1]!);
  if (tokens.length > MOST_TOKENS) throw new XPathError(`the expression has more than ${MOST_TOKENS} tokens`);
  return new Parser(tokens).whole();
}

// A name is an operator exactly where the grammar wants one, so tokens need no kinds.
class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly tokens: readonly string[]) {}

  whole(): Expression {
    const expression = this.binary(0);
    return this.peek() === undefined ? expression : this.fail("an operator");
  }

  private binary(level: number): Expression {
    const operators = PRECEDENCE[level];
    if (!operators) return this.unary();
    let left = this.binary(level + 1);
    for (let operator = this.takeOne(operators); operator; operator = this.takeOne(operators)) {
      left = { kind: "binary", operator, left, right: this.binary(level + 1) };
    }
    return left;
  }

  private unary(): Expression {
    if (++this.depth > DEEPEST_NESTING) throw new XPathError("the expression is nested too deeply");
    let left: Expression = this.take("-") ? { kind: "negate", operand: this.unary() } : this.path();
    while (this.take("|")) left = { kind: "binary", operator: "|", left, right: this.path() };
    this.depth--;
    return left;
  }

  private path(): Expression {
    if (this.peek() === "/" && !this.startsStep(this.peek(1))) {
      this.at++;
      return { kind: "path", from: "root", steps: [] };
    }
    if (this.peek() === "/" || this.peek() === "//") return { kind: "path", from: "root", steps: this.laterSteps() };
    const primary = this.primary();
    if (!primary) return { kind: "path", from: "context", steps: [this.step(), ...this.laterSteps()] };
    const predicates = this.predicates();
    const from: Expression = predicates.length > 0 ? { kind: "filter", source: primary, predicates } : primary;
    const steps = this.laterSteps();
    return steps.length > 0 ? { kind: "path", from, steps } : from;
  }

  private primary(): Expression | undefined {
    const token = this.peek() ?? "";
    if (this.take("(")) return this.closedBy(")", this.binary(0));
    if (/^["']./s.test(token)) return { kind: "literal", value: this.tokens[this.at++]!.slice(1, -1) };
    if (/^\.?\d/.test(token)) return { kind: "literal", value: Number(this.tokens[this.at++]) };
    const isCall = NAME_START.test(token) && this.peek(1) === "(" && !NODE_TYPES.some((type) => type === token);
    return isCall ? this.call(token) : undefined;
  }

  private call(name: string): Expression {
    if (!isFunctionName(name)) throw new XPathError(`there is no function ${quote(name)}`);
    this.at += 2;
    const args = this.peek() === ")" ? [] : [this.binary(0)];
    while (this.take(",")) args.push(this.binary(0));
    const [least, most] = ARITIES[name];
    if (args.length < least || args.length > most) {
      throw new XPathError(`${name}() cannot take ${args.length} argument${args.length === 1 ? "" : "s"}`);
    }
    return this.closedBy(")", { kind: "call", name, args });
  }

  private startsStep(token: string = ""): boolean {
    return NAME_START.test(token) || [".", "..", "*", "@"].includes(token);
  }

  private laterSteps(): Step[] {
    const steps: Step[] = [];
    for (let slash = this.takeOne(["/", "//"]); slash; slash = this.takeOne(["/", "//"])) {
      if (slash === "//") steps.push(ANY_DEPTH);
      steps.push(this.step());
    }
    return steps;
  }

  private step(): Step {
    const dots = this.takeOne([".", ".."]);
    if (dots) return { axis: dots === "." ? "self" : "parent", test: { kind: "node" }, predicates: this.predicates() };
    return { axis: this.axis(), test: this.nodeTest(), predicates: this.predicates() };
  }

  private axis(): Axis {
    if (this.take("@")) return "attribute";
    if (this.peek(1) !== "::") return "child";
    return this.closedBy("::", this.takeOne(AXES) ?? this.fail("an axis"));
  }

  private nodeTest(): NodeTest {
    if (this.peek(1) === "(") {
      const kind = this.takeOne(NODE_TYPES) ?? this.fail("a node's name");
      this.at += kind === "processing-instruction" && this.peek(1) !== ")" ? 2 : 1;
      return this.closedBy(")", { kind });
    }
    const token = this.peek() ?? "";
    if (token !== "*" && !NAME_START.test(token)) this.fail("a node's name");
    this.at++;
    const [first = "", second] = token.split(":");
    return second === undefined ? { kind: "name", name: first } : { kind: "name", prefix: first, name: second };
  }

  private predicates(): Expression[] {
    const predicates: Expression[] = [];
    while (this.take("[")) predicates.push(this.closedBy("]", this.binary(0)));
    return predicates;
  }

  private closedBy<T>(token: string, result: T): T {
    return this.take(token) ? result : this.fail(`"${token}"`);
  }

  private peek(ahead: number = 0): string | undefined {
    return this.tokens[this.at + ahead];
  }

  private take(token: string): boolean {
    return this.takeOne([token]) !== undefined;
  }

  private takeOne<T extends string>(options: readonly T[]): T | undefined {
    const taken = options.find((option) => option === this.peek());
    if (taken !== undefined) this.at++;
    return taken;
  }

  private fail(expected: string): never {
    const found = this.peek();
    throw new XPathError(`expected ${expected}, found ${found === undefined ? "the end" : quote(found)}`);
  }
}

function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(ARITIES, name);
}
