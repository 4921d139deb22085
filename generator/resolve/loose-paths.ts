// Leafref paths whose prefixes are missing or wrong, and what their writers meant.
import type { XPathSpec } from "../../runtime/yang/schema.js";
import { IDENTIFIER, type Statement } from "../parse/statement.js";
import type { Draft } from "./draft.js";

const BARE_TOP_NAME = new RegExp(`^\\s*/\\s*(${IDENTIFIER})(?![\\w.:-])`);
const PREDICATE_VALUE_OR_BARE_NAME = new RegExp(`(=[^\\]]*)|(?<=[/[]\\s*)${IDENTIFIER}(?![\\w.:-])`, "g");
const NODE_NAME = new RegExp(`(?:${IDENTIFIER}:)?${IDENTIFIER}(?![\\w.:-]|\\s*\\()`, "g");

/** The first name of an absolute path, if it has no prefix. */
export function bareTopName(path: Statement): string | undefined {
  return BARE_TOP_NAME.exec(path.argument)?.[1];
}

/** Bare names belong to the module that uses a grouping or typedef, but authors mean the one that defines it. */
export function withOwnPrefix(path: Statement, prefix: string): Statement {
  const qualify = (text: string, value?: string): string => value ?? `${prefix}:${text}`;
  return path.rewritten(path.argument.replace(PREDICATE_VALUE_OR_BARE_NAME, qualify));
}

/** `trail` has the node that each name in the path was found to mean. */
export function withModuleNames({ xpath, prefixes }: XPathSpec, trail: readonly Draft[]): XPathSpec {
  const names = trail.map(({ module, name }) => `${module}:${name}`).values();
  return {
    xpath: xpath.replace(NODE_NAME, (written) => names.next().value ?? written),
    prefixes: Object.fromEntries([["", prefixes[""]!], ...trail.map(({ module }) => [module, module])]),
  };
}
