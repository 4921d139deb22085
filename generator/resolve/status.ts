// RFC 7950 section 7.21.2: within a module, nothing may rest on a definition that is nearer its end.
import { quote } from "../../runtime/yang/text.js";
import { argumentOf, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";

export const STATUSES = ["current", "deprecated", "obsolete"];

export function checkStatus(user: Statement, definition: Statement, { library, warnings }: Context): void {
  const status = argumentOf(definition.children, "status") ?? "current";
  if (
    status === "current" ||
    STATUSES.indexOf(status) <= rankOf(user) ||
    library.moduleOf(user) !== library.moduleOf(definition)
  )
    return;
  const breach = `${definition.keyword} ${quote(definition.argument)} is ${status}, but what refers to it is not`;
  warnings.tolerate("deprecatedReference", user, breach);
}

function rankOf({ children, parent }: Statement): number {
  return Math.max(STATUSES.indexOf(argumentOf(children, "status") ?? "current"), parent ? rankOf(parent) : 0);
}
