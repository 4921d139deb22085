// Finds what YANG 1.1 added (RFC 7950 section 1.1) in YANG 1.0 modules.
import { first, type Statement, words } from "../parse/statement.js";
import type { Context } from "./context.js";

/** Each with the parents in which it is new, or with none if it is new everywhere. */
const NEW_STATEMENTS = new Map([
  ["action", []],
  ["anydata", []],
  ["modifier", []],
  ["choice", ["choice"]],
  ["default", ["leaf-list"]],
  ["description", ["import", "include"]],
  ["reference", ["import", "include"]],
  ["must", ["input", "output", "notification"]],
  ["if-feature", ["bit", "enum", "identity", "refine"]],
  ["notification", ["augment", "container", "grouping", "list"]],
]);

export function checkYang10(statement: Statement, { types, warnings }: Context): void {
  const { keyword, parent = statement } = statement;
  let novelty: string | undefined;
  if (keyword === "type" && types.of(statement).shape.kind === "empty") novelty = noveltyOfEmptyType(parent);
  else if (keyword === "require-instance" && types.of(parent).shape.kind === "open-leafref") {
    novelty = "require-instance in a leafref";
  } else novelty = noveltyOf(statement, parent);
  if (novelty) warnings.tolerate("laterStatement", statement, `${novelty} needs "yang-version 1.1"`);
}

function noveltyOf(statement: Statement, parent: Statement): string | undefined {
  const { keyword } = statement;
  const parents = NEW_STATEMENTS.get(keyword);
  if (parents && (parents.length === 0 || parents.includes(parent.keyword))) {
    return `${keyword} in ${parent.keyword}`;
  }
  if (keyword === "if-feature" && /[\s()]/.test(statement.argument.trim())) return "an if-feature expression";
  if (keyword === "base" && first(parent.children, "base") !== statement) return "a second base";
  const isMember = keyword === "enum" || keyword === "bit";
  return isMember && parent.argument !== "enumeration" && parent.argument !== "bits"
    ? `${keyword} in a derived type`
    : undefined;
}

function noveltyOfEmptyType({ keyword, argument, parent }: Statement): string | undefined {
  if (keyword === "leaf-list") return "a leaf-list of type empty";
  const key = keyword === "leaf" && parent?.keyword === "list" ? first(parent.children, "key") : undefined;
  return key && words(key.argument).includes(argument) ? "a key of type empty" : undefined;
}
