import type { Scalar, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { INTEGER_BOUNDS, leafType, Mismatch } from "../../runtime/yang/types.js";
import type { Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import type { Library } from "./library.js";

/** The canonical value of a `default`, if it fits. `user` is blamed when it has restricted an inherited default away. */
export function readDefault(
  statement: Statement,
  type: TypeSpec,
  context: Context,
  user: Statement = statement,
): Scalar | undefined {
  const { library, warnings } = context;
  const { argument } = statement;
  const value = firstMatch(statement, type, library);
  if (value !== undefined) return value;
  const trimmed = firstMatch(statement.rewritten(argument.trim()), type, library);
  const subject = `${user === statement ? "default" : "the inherited default"} ${quote(argument)}`;
  const breach =
    type.kind === "empty"
      ? "type empty cannot have a default"
      : `${subject} does not fit the type: expected ${leafType(type).expected}`;
  warnings.tolerate(trimmed === undefined ? "unfitDefault" : "looseArgument", user, breach);
  return trimmed;
}

function firstMatch(statement: Statement, type: TypeSpec, library: Library): Scalar | undefined {
  if (type.kind === "empty") return undefined;
  if (type.kind === "leafref") return firstMatch(statement, type.target, library);
  if (type.kind === "union") {
    return type.members.map((member) => firstMatch(statement, member, library)).find((value) => value !== undefined);
  }
  const text = type.kind in INTEGER_BOUNDS ? inDecimal(statement.argument) : statement.argument;
  if (text === undefined) return undefined;
  const value = leafType(type).fromText(text, {
    module: library.moduleOf(statement).name,
    moduleOf: (prefix) => library.prefixesAt(statement).get(prefix)?.name,
  });
  return value instanceof Mismatch ? undefined : value;
}

/** Only in a module may an integer be hexadecimal or octal (RFC 7950 section 9.2.1). */
function inDecimal(text: string): string | undefined {
  const [, sign, digits] = /^([+-]?)(0x[\da-fA-F]+|0[0-7]*|[1-9]\d*)$/.exec(text) ?? [];
  return digits === undefined ? undefined : `${sign}${BigInt(digits.replace(/^0(?=\d)/, "0o"))}`;
}
