import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { didYouMean } from "../wording.js";
import { checkArgument } from "./arguments.js";
import { all, isExtension, type Statement } from "./statement.js";
import { findViolation, KEYWORDS, takesArgument, type Violation } from "./yang-js.js";

/**
 * Checks a statement and all below it, passing over extensions.
 * The body of an extension that we know is checked as that of the built-in `keyword` it resembles.
 */
export function checkGrammar(statement: Statement, keyword = statement.keyword): void {
  if (takesArgument(keyword) !== statement.hasArgument) {
    fail(statement, `${statement.keyword} ${statement.hasArgument ? "takes no" : "needs an"} argument`);
  }
  checkArgument(statement, keyword);
  const children = statement.children.filter((child) => !isExtension(child));
  const keywords = children.map(knownKeyword);
  const violation = findViolation(keyword, keywords);
  if (violation) refuse(statement, violation);
  for (const child of children) checkGrammar(child);
}

function knownKeyword(statement: Statement): string {
  const { keyword } = statement;
  if (!KEYWORDS.has(keyword)) fail(statement, `unknown statement ${quote(keyword)}${didYouMean(keyword, KEYWORDS)}`);
  return keyword;
}

function refuse(parent: Statement, { kind, keyword }: Violation): never {
  const [once = parent, twice = parent] = all(parent.children, keyword);
  const place = parent.hasArgument ? `${parent.keyword} ${quote(parent.argument)}` : parent.keyword;
  switch (kind) {
    case "misplaced":
      return fail(once, `${keyword} is not allowed in ${place}`);
    case "repeated":
      return fail(twice, `${place} can have only one ${keyword}`);
    case "missing":
      return fail(parent, `${place} needs a ${keyword} statement`);
  }
}
