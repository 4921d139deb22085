// Values of RFC 6991's xpath1.0. In XML their names carry the document's prefixes. In JSON they carry module names,
// and a name that has none is in the module of the step before it (as in RFC 8639's stream-xpath-filter).

import { splitName } from "../data/values.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { ValueScope } from "../types/leaf-type.js";
import { prefixOf } from "./escape.js";

const NAME = String.raw`[A-Za-z_][\w.-]*`;
const QUALIFIED_LITERAL = new RegExp(`^(['"])(${NAME}):(${NAME})\\1$`);
const TOKEN = new RegExp(String.raw`'[^']*'|"[^"]*"|[$@]?${NAME}(?::(?:${NAME}|\*))?(?:\s*(?:\(|::))?|\S`, "g");
const ENDS_OPERAND = /^['"\d.)\]]/;

export const holdsXPath = perNode(
  ({ type }: SchemaNode) => type?.typedefs?.includes("ietf-yang-types:xpath1.0") === true,
);

export function xpathToJson(text: string, scope: ValueScope): string {
  return respell(
    text,
    (prefix) => scope.moduleOf(prefix),
    (module, isInherited) => (isInherited ? "" : `${module}:`),
  );
}

/** The modules that the text names are added to `prefixed`. */
export function xpathToXml(text: string, isModule: (name: string) => boolean, prefixed: Set<string>): string {
  const qualifier = (module: string): string => {
    prefixed.add(module);
    return `${prefixOf(module)}:`;
  };
  return respell(text, (name) => (isModule(name) ? name : undefined), qualifier);
}

/** Rewrites what stands before each node name and identity. A prefix that stands for no module stays. */
function respell(
  text: string,
  moduleOf: (prefix: string) => string | undefined,
  qualifier: (module: string, isInherited: boolean) => string,
): string {
  // The module of the step that each open predicate belongs to.
  const outer: (string | undefined)[] = [];
  let inherited: string | undefined;
  let isAfterOperand = false;
  return text.replace(TOKEN, (token) => {
    const isNameTest = !isAfterOperand && /^(\*|[A-Za-z_].*(?<![(:]))$/s.test(token);
    const startsOperand = isAfterOperand ? !/^[/[\]).\d]/.test(token) : token.endsWith("(");
    isAfterOperand = isNameTest || ENDS_OPERAND.test(token) || /^[$@]./.test(token);
    if (token === "[") outer.push(inherited);
    else if (token === "]") inherited = outer.pop();
    else if (startsOperand) inherited = outer.at(-1);

    const [, quote, identityPrefix = "", identity] = QUALIFIED_LITERAL.exec(token) ?? [];
    const owner = quote && moduleOf(identityPrefix);
    if (owner) return `${quote}${qualifier(owner, false)}${identity}${quote}`;
    if (!isNameTest || token === "*") return token;
    const [prefix, name] = splitName(token);
    const before = inherited;
    inherited = prefix === undefined ? before : moduleOf(prefix);
    return inherited === undefined ? token : qualifier(inherited, inherited === before && name !== "*") + name;
  });
}
