// Checks every statement of a module, so that a fault is found even in a grouping or typedef that nothing uses.
import { quote } from "../../runtime/yang/text/printable.js";
import { splitName } from "../../runtime/yang/values.js";
import { checkGrammar } from "../parse/grammar.js";
import { first, isExtension, isYang11, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { isClosed } from "./declared-type.js";
import { readDefault } from "./defaults.js";
import { grammarOf, knownExtension } from "./extensions.js";
import type { Module } from "./library.js";

/** What YANG 1.1 added, as `keyword` or `parent/keyword`. */
const NEW_IN_1_1 = new Set(
  (
    "action anydata modifier choice/choice leaf-list/default input/must output/must notification/must " +
    "bit/if-feature enum/if-feature identity/if-feature refine/if-feature " +
    "augment/notification container/notification grouping/notification list/notification"
  ).split(" "),
);

export function inspectModule(module: Module, context: Context): void {
  for (const statement of module.body) inspect(statement, isYang11(statement), context);
}

function inspect(statement: Statement, mayBeNew: boolean, context: Context): void {
  if (isExtension(statement)) {
    const extension = knownExtension(statement, context.library);
    if (!extension) return checkExtensionExists(statement, context);
    checkGrammar(statement, grammarOf(extension));
  }
  if (!mayBeNew) checkVersion(statement, context);
  context.definitions.checkUnique(statement);
  resolveArgument(statement, context);
  for (const child of statement.children) inspect(child, mayBeNew, context);
}

function resolveArgument(statement: Statement, context: Context): void {
  switch (statement.keyword) {
    case "type":
      return void context.types.of(statement);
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

function checkTypedef(typedef: Statement, { types, library }: Context): void {
  const { shape } = types.ofTypedef(typedef);
  const stated = first(typedef.children, "default");
  if (stated && isClosed(shape)) readDefault(stated, shape, library);
}

function checkVersion(statement: Statement, { warnings }: Context): void {
  const { keyword, parent } = statement;
  if (NEW_IN_1_1.has(keyword) || NEW_IN_1_1.has(`${parent?.keyword}/${keyword}`)) {
    warnings.tolerate(statement, `${keyword} in ${parent?.keyword} needs "yang-version 1.1" (RFC 7950 section 1.1)`);
  }
}

function checkExtensionExists(statement: Statement, { library, definitions, warnings }: Context): void {
  const [prefix = "", name] = splitName(statement.keyword);
  const module = library.prefixesAt(statement).get(prefix);
  if (module && definitions.topLevel("extension", module, name)) return;
  const breach = module
    ? `module ${quote(module.name)} defines no extension ${quote(name)}`
    : `no import has the prefix ${quote(prefix)}`;
  warnings.tolerate(statement, `${breach} (RFC 7950 section 7.19)`, "the statement is passed over");
}
