// XPath expressions as syntax trees, and the data tree that they see.
export { type Expression, type Step, subexpressions } from "./xpath/ast.js";
export { type Instance, Undecidable } from "./xpath/instance.js";
export { parseXPath, XPathError } from "./xpath/parse.js";
export { accessibleTree } from "./xpath/tree.js";
