// Keeps what YANG 1.1 added (RFC 7950 section 1.1) out of YANG 1.0 modules.
import { fail } from "../model-error.js";
import { first, type Statement, words } from "../parse/statement.js";
import type { Context } from "./context.js";

/** As `keyword` or `parent/keyword`. */
const NEW_STATEMENTS = new Set(
  (
    "action anydata modifier choice/choice leaf-list/default input/must output/must notification/must " +
    "bit/if-feature enum/if-feature identity/if-feature refine/if-feature " +
    "augment/notification container/notification grouping/notification list/notification"
  ).split(" "),
);

const NEEDS_1_1 = 'needs "yang-version 1.1" (RFC 7950 section 1.1)';

export function checkYang10(statement: Statement, { types, warnings }: Context): void {
  const { keyword, parent = statement } = statement;
  const isEmptyType = keyword === "type" && types.of(statement).shape.kind === "empty";
  const novelty = isEmptyType ? noveltyOfEmptyType(parent) : noveltyOf(statement, parent);
  if (novelty) fail(statement, `${novelty} ${NEEDS_1_1}`);
  if (keyword === "require-instance" && types.of(parent).shape.kind === "open-leafref") {
    warnings.overlook(statement, `require-instance in a leafref ${NEEDS_1_1}`, "require-instance in YANG 1.0 leafrefs");
  }
}

function noveltyOf(statement: Statement, parent: Statement): string | undefined {
  const { keyword, argument } = statement;
  if (NEW_STATEMENTS.has(keyword) || NEW_STATEMENTS.has(`${parent.keyword}/${keyword}`)) {
    return `${keyword} in ${parent.keyword}`;
  }
  if (keyword === "if-feature" && /[\s()]/.test(argument.trim())) return "an if-feature expression";
  if (keyword === "base" && first(parent.children, "base") !== statement) return "a second base";
  const isMember = keyword === "enum" || keyword === "bit";
  return isMember && parent.argument !== "enumeration" && parent.argument !== "bits"
    ? `${keyword} in a derived type`
    : undefined;
}

function noveltyOfEmptyType({ keyword, argument, parent }: Statement): string | undefined {
  if (keyword === "leaf-list") return "a leaf-list of type empty";
  const key = keyword === "leaf" ? first(parent?.children ?? [], "key") : undefined;
  return key && words(key.argument).includes(argument) ? "a key of type empty" : undefined;
}
