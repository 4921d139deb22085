// XPath expressions as syntax trees.
export { type Expression, type Step, subexpressions } from "./xpath/ast.js";
export { parseXPath, XPathError } from "./xpath/parse.js";
