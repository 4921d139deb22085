import type { Scalar, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { INTEGER_BOUNDS, leafType, Mismatch } from "../../runtime/yang/types.js";
import { fail } from "../model-error.js";
import type { Statement } from "../parse/statement.js";
import type { Library } from "./library.js";

/** The canonical value of a `default`. `user` is blamed instead when it has restricted an inherited default away. */
export function readDefault(statement: Statement, type: TypeSpec, library: Library, user = statement): Scalar {
  const value = firstMatch(statement, type, library);
  if (value !== undefined) return value;
  const subject = `${user === statement ? "default" : "the inherited default"} ${quote(statement.argument)}`;
  if (type.kind === "empty") fail(user, "type empty cannot have a default");
  return fail(user, `${subject} does not fit the type: expected ${leafType(type).expected}`);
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
