// The forms in which controllers' modules bend YANG. Each is taken with a warning, unless compiling strictly.
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import type { ModuleFile } from "../parse/module-file.js";
import { IDENTIFIER, isYang11, type Statement } from "../parse/statement.js";
import type { Warnings } from "./warnings.js";

export const KEYLESS_LISTS = "lists without a key";

export function tolerateKeylessList(list: Statement, warnings: Warnings): void {
  const breach = `configuration list ${quote(list.argument)} has no key (RFC 7950 section 7.8.2)`;
  warnings.overlook(list, breach, KEYLESS_LISTS);
}

/** YANG 1.0 left them undefined; 1.1 forbids them. */
export function tolerateUnknownEscapes(file: ModuleFile, warnings: Warnings): void {
  for (const escape of file.unknownEscapes) {
    const breach = `${quote(escape.text)} is no escape in a double-quoted string (RFC 7950 section 6.1.3)`;
    if (isYang11(file.root)) fail(escape, `${breach}; use single quotes or double the backslash`);
    warnings.tolerate(escape, breach, "the backslash is kept");
  }
}

const ANCHORED = /^\(*\^.*(?<!\\)\$\)*$/s;
const ESCAPE_CLASS_OR_ANCHOR = /(\\.|\[(?:\\.|[^\]\\])*\])|(?<=^|[(|])\^|\$(?=$|[)|])/gs;

/** YANG 1.0 patterns written as `^...$` mean anchors. Read strictly, they are legal and match those characters. */
export function withoutAnchors(pattern: Statement, warnings: Warnings): string {
  if (warnings.strict || !ANCHORED.test(pattern.argument) || isYang11(pattern)) return pattern.argument;
  warnings.warn(pattern, '"^" and "$" are plain characters in a pattern (RFC 7950 section 9.4.5); read as anchors');
  return pattern.argument.replace(ESCAPE_CLASS_OR_ANCHOR, "$1");
}

export function tolerateBrokenPattern(pattern: Statement, cause: string, warnings: Warnings): void {
  warnings.dropRule(pattern, `the pattern does not compile (RFC 7950 section 9.4.5): ${cause}`, "it is not checked");
}

/** Taken at its word, the condition would forbid the node for ever. */
export function tolerateUnknownIdentity(when: Statement, identity: string, warnings: Warnings): void {
  const breach = `when names the unknown identity ${quote(identity)} (RFC 7950 section 9.10.3)`;
  warnings.dropRule(when, breach, "the condition is not checked");
}

const BARE_TOP_NAME = new RegExp(`^\\s*/\\s*(${IDENTIFIER})(?![\\w.:-])`);
const PREDICATE_VALUE_OR_BARE_NAME = new RegExp(`(=[^\\]]*)|(?<=[/[]\\s*)${IDENTIFIER}(?![\\w.:-])`, "g");

/** The first name of an absolute path, if it has no prefix. */
export function bareTopName(path: Statement): string | undefined {
  return BARE_TOP_NAME.exec(path.argument)?.[1];
}

/** Bare names belong to the module that uses a grouping, but in absolute paths authors mean the one that defines it. */
export function withPrefix(path: Statement, prefix: string): Statement {
  const qualify = (text: string, value?: string): string => value ?? `${prefix}:${text}`;
  return { ...path, argument: path.argument.replace(PREDICATE_VALUE_OR_BARE_NAME, qualify) };
}

export function tolerateBareNames(path: Statement, warnings: Warnings): void {
  const breach = "this path needs prefixes, as another module uses it (RFC 7950 section 6.4.1)";
  warnings.tolerate(path, breach, "its names are read as this module's");
}
