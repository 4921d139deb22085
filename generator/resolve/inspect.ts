// Checks every statement of a module, so that an error is found even in a grouping or typedef that nothing uses.

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { checkGrammar } from "../parse/grammar.js";
import { first, isExtension, isYang11, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { isClosed } from "./declared-type.js";
import { readDefault } from "./defaults.js";
import { grammarOf, knownExtension } from "./extensions.js";
import type { Culprit } from "./failures.js";
import type { Module } from "./library.js";
import { checkStatus } from "./status.js";
import { checkYang10 } from "./yang-1.0.js";

export function inspectModule(module: Module, context: Context): void {
  for (const statement of module.body) {
    inspect(statement, statement.keyword === "deviation" ? statement : module.root, context);
  }
}

function inspect(statement: Statement, culprit: Culprit, context: Context): void {
  try {
    if (isExtension(statement) && !inspectExtension(statement, culprit, context)) return;
    if (!isYang11(statement)) checkYang10(statement, context);
    context.definitions.checkUnique(statement);
    resolveArgument(statement, context);
  } catch (error) {
    context.failures.blame(culprit, error);
  }
  for (const child of statement.children) inspect(child, culprit, context);
}

/** Whether it has a body that can be inspected. */
function inspectExtension(statement: Statement, culprit: Culprit, context: Context): boolean {
  const extension = knownExtension(statement, context.library);
  if (!extension) {
    context.warnings.excusing("unknownExtension", () => checkExtension(statement, context));
    return false;
  }
  const breaches = checkGrammar(statement, grammarOf(extension));
  context.library.report(breaches, culprit);
  if (breaches.every(({ slip }) => slip)) return true;
  context.malformed.add(statement);
  return false;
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
    case "when":
      return void context.xpaths.ofRule(statement);
    case "path":
      return void context.xpaths.of(statement);
  }
}

function checkType(type: Statement, context: Context): void {
  const isDerived = context.types.of(type).shape.typedefs !== undefined;
  if (isDerived) checkStatus(type, context.definitions.resolve("typedef", type), context);
}

function checkTypedef(typedef: Statement, context: Context): void {
  const { shape } = context.types.ofTypedef(typedef);
  const stated = first(typedef.children, "default");
  if (stated && isClosed(shape)) readDefault(stated, shape, context);
}

function checkExtension(statement: Statement, { library, definitions }: Context): void {
  const [prefix, name] = splitName(statement.keyword);
  const module = library.resolvePrefix(statement, prefix);
  const extension = definitions.topLevel("extension", module, name);
  if (!extension) fail(statement, `module ${quote(module.name)} defines no extension ${quote(name)}`);
  if (!statement.hasArgument && first(extension.children, "argument"))
    fail(statement, `${statement.keyword} needs an argument`);
}
