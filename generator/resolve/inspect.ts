// Checks every statement of a module, so that a fault is found even in a grouping or typedef that nothing uses.

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { checkGrammar } from "../parse/grammar.js";
import { first, isExtension, isYang11, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { isClosed } from "./declared-type.js";
import { readDefault } from "./defaults.js";
import { grammarOf, knownExtension } from "./extensions.js";
import type { Module } from "./library.js";
import { checkStatus } from "./status.js";
import { checkYang10 } from "./yang-1.0.js";

export function inspectModule(module: Module, context: Context): void {
  for (const statement of module.body) inspect(statement, isYang11(statement), context);
}

function inspect(statement: Statement, mayBeNew: boolean, context: Context): void {
  if (isExtension(statement)) {
    const extension = knownExtension(statement, context.library);
    if (!extension) return checkExtension(statement, context);
    checkGrammar(statement, grammarOf(extension));
  }
  if (!mayBeNew) checkYang10(statement, context);
  context.definitions.checkUnique(statement);
  resolveArgument(statement, context);
  for (const child of statement.children) inspect(child, mayBeNew, context);
}

function resolveArgument(statement: Statement, context: Context): void {
  switch (statement.keyword) {
    case "type":
      return checkType(statement, context);
    case "uses":
      return checkStatus(statement, context.definitions.resolve("grouping", statement), context);
    case "base":
      return checkStatus(statement, context.definitions.resolve("identity", statement), context);
    case "typedef":
      return checkTypedef(statement, context);
    case "if-feature":
      return void context.features.allow([statement]);
    case "must":
    case "path":
    case "when":
      return void context.xpaths.of(statement);
  }
}

function checkType(type: Statement, context: Context): void {
  const isDerived = context.types.of(type).shape.typedefs !== undefined;
  if (isDerived) checkStatus(type, context.definitions.resolve("typedef", type), context);
}

function checkTypedef(typedef: Statement, { types, library }: Context): void {
  const { shape } = types.ofTypedef(typedef);
  const stated = first(typedef.children, "default");
  if (stated && isClosed(shape)) readDefault(stated, shape, library);
}

function checkExtension(statement: Statement, { library, definitions, warnings }: Context): void {
  const [prefix, name] = splitName(statement.keyword);
  const module = library.resolvePrefix(statement, prefix);
  const extension = definitions.topLevel("extension", module, name);
  if (extension && (statement.hasArgument || !first(extension.children, "argument"))) return;
  const breach = extension
    ? `${statement.keyword} needs an argument`
    : `module ${quote(module.name)} defines no extension ${quote(name)}`;
  warnings.tolerate(statement, `${breach} (RFC 7950 section 7.19)`, "the statement is passed over");
}
