import { quote } from "../../runtime/yang/text.js";
import type { Breach } from "../slips.js";
import { didYouMean } from "../wording.js";
import { checkArgument } from "./arguments.js";
import { first, isDocumentation, isExtension, type Statement } from "./statement.js";
import { builtInStatements, type StatementGrammar } from "./yang-js.js";

/**
 * What is wrong with a statement and all below it, extensions aside.
 * The body of an extension that we know is checked as that of the built-in `keyword` it resembles.
 */
export function checkGrammar(statement: Statement, keyword: string = statement.keyword): Breach[] {
  const breaches: Breach[] = [];
  const grammars = builtInStatements();
  const isUnknown = (child: Statement): boolean => !grammars.has(child.keyword) && !isExtension(child);

  function check(parent: Statement, kind: string, grammar: StatementGrammar): void {
    if (grammar.takesArgument === parent.hasArgument) checkArgument(parent, kind, breaches);
    else
      breaches.push({
        place: parent,
        text: `${parent.keyword} ${parent.hasArgument ? "takes no" : "needs an"} argument`,
      });
    const { children } = parent;
    for (const child of children) {
      const own = grammars.get(child.keyword);
      if (!own) {
        if (isExtension(child)) continue;
        const text = `unknown statement ${quote(child.keyword)}${didYouMean(child.keyword, grammars.keys())}`;
        breaches.push({ place: child, text });
        continue;
      }
      const frequency = grammar.frequencyOf(child.keyword);
      if (frequency === "never") breaches.push(misplaced(child, parent));
      else if (frequency === "once" && first(children, child.keyword) !== child) breaches.push(repeated(child, parent));
      else check(child, child.keyword, own);
    }
    for (const demanded of grammar.required) {
      // An unknown statement is most likely the missing one, misspelt.
      if (first(children, demanded) || children.some(isUnknown)) continue;
      breaches.push({ place: parent, text: `${describe(parent)} needs a ${demanded} statement` });
    }
  }

  check(statement, keyword, grammars.get(keyword)!);
  return breaches;
}

function describe(statement: Statement): string {
  return statement.hasArgument ? `${statement.keyword} ${quote(statement.argument)}` : statement.keyword;
}

function misplaced(child: Statement, parent: Statement): Breach {
  const isIdle = isDocumentation(child) || child.keyword === "units" || child.keyword === "status";
  return {
    place: child,
    text: `${child.keyword} is not allowed in ${describe(parent)}`,
    slip: isIdle ? "strayNote" : undefined,
  };
}

function repeated(child: Statement, parent: Statement): Breach {
  const earlier = first(parent.children, child.keyword)!;
  const saysNoMore = child.children.length + earlier.children.length === 0 && child.argument === earlier.argument;
  const isIdle = isDocumentation(child) || (saysNoMore && child.keyword !== "type" && child.keyword !== "default");
  return {
    place: child,
    text: `${describe(parent)} can have only one ${child.keyword}`,
    slip: isIdle ? "strayNote" : undefined,
  };
}
