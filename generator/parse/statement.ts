import type { SourcePosition } from "../schema.js";

export interface Statement {
  /** An extension's keyword keeps its prefix. */
  readonly keyword: string;
  /** Empty when there is none. */
  readonly argument: string;
  readonly hasArgument: boolean;
  readonly parent: Statement | undefined;
  readonly children: readonly Statement[];
  readonly position: SourcePosition;
}

export const IDENTIFIER = "[A-Za-z_][A-Za-z0-9_.-]*";

export function first(statements: readonly Statement[], keyword: string): Statement | undefined {
  return statements.find((statement) => statement.keyword === keyword);
}

export function all(statements: readonly Statement[], keyword: string): Statement[] {
  return statements.filter((statement) => statement.keyword === keyword);
}

export function argumentOf(statements: readonly Statement[], keyword: string): string | undefined {
  return first(statements, keyword)?.argument;
}

/** A substatement that the grammar check has already demanded. */
export function required(statements: readonly Statement[], keyword: string): Statement {
  const found = first(statements, keyword);
  if (!found) throw new Error(`The grammar check let a missing "${keyword}" through.`);
  return found;
}

/** The `module` or `submodule` statement in which it is written. */
export function rootOf(statement: Statement): Statement {
  let root = statement;
  while (root.parent) root = root.parent;
  return root;
}

export function isExtension(statement: Statement): boolean {
  return statement.keyword.includes(":");
}

const versions = new WeakMap<Statement, string>();

export function isYang11(statement: Statement): boolean {
  const root = rootOf(statement);
  const version = versions.get(root) ?? argumentOf(root.children, "yang-version") ?? "1";
  versions.set(root, version);
  return version === "1.1";
}

export function words(text: string): string[] {
  return text.split(/\s+/).filter((word) => word !== "");
}
