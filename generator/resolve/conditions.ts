// `when` and `must`.

import { splitName } from "../../runtime/yang/data.js";
import type { MustSpec, TypeSpec, WhenSpec } from "../../runtime/yang/schema.js";
import { type Expression, subexpressions } from "../../runtime/yang/xpath.js";
import { all, first, type Statement } from "../parse/statement.js";
import type { Context } from "./context.js";
import { tolerateUnknownIdentity } from "./dialect.js";
import { type Draft, descendants, holdsValues, isBranch } from "./draft.js";
import { dataParent, type Leafrefs, type Origin } from "./leafrefs.js";
import { Memo } from "./memo.js";
import { errorInfo } from "./properties.js";
import { allParts } from "./xpaths.js";

export function mustsOf(draft: Draft, { xpaths }: Context): MustSpec[] {
  return all(draft.properties, "must").map((must) => ({ ...xpaths.of(must).spec, ...errorInfo(must) }));
}

export function whensOf(draft: Draft, leafrefs: Leafrefs, context: Context): WhenSpec[] {
  return all(draft.properties, "when").flatMap((when) => {
    const { spec, expression } = context.xpaths.of(when);
    const onParent = when.parent !== draft.statement;
    const unknown = allParts(expression)
      .flatMap((part) => identitiesNamedBy(part, originOf(when, draft), leafrefs))
      .find((identity) => !isKnown(identity, when, draft, context));
    if (unknown === undefined) return [onParent ? { ...spec, onParent } : spec];
    tolerateUnknownIdentity(when, unknown, context.warnings);
    return [];
  });
}

export function originOf(when: Statement, owner: Draft): Origin {
  const isOnParent = when.parent !== owner.statement || isBranch(owner);
  return { statement: when, current: isOnParent ? (dataParent(owner) ?? owner) : owner, owner };
}

/** RFC 7950 section 7.21.5. The nodes under one `uses` or `augment` share a `when`, which is no circle. */
export function refuseCircularWhens(root: Draft, leafrefs: Leafrefs, { xpaths }: Context): void {
  const visited: Memo<Draft, void> = new Memo(
    "when",
    (draft) => draft.name,
    (draft) => {
      for (const when of all(draft.properties, "when")) {
        for (const path of outerPaths(xpaths.of(when).expression)) {
          const read = leafrefs.follow(path, originOf(when, draft)).found;
          if (read && !read.properties.includes(when)) visited.get(read, when);
        }
      }
    },
  );
  for (const draft of descendants(root)) if (first(draft.properties, "when")) visited.get(draft, draft.statement);
}

/** Those in predicates start from other nodes. */
export function outerPaths(expression: Expression): Expression[] {
  if (expression.kind === "filter") return outerPaths(expression.source);
  return expression.kind === "path" ? [expression] : subexpressions(expression).flatMap(outerPaths);
}

/** The literal that a derived-from() asks about, or that an identityref leaf is compared with. */
function identitiesNamedBy(part: Expression, origin: Origin, leafrefs: Leafrefs): string[] {
  if (part.kind === "call" && part.name.startsWith("derived-from")) return part.args.slice(1).flatMap(textOf);
  if (part.kind !== "binary" || (part.operator !== "=" && part.operator !== "!=")) return [];
  const [path, literal] = part.left.kind === "literal" ? [part.right, part.left] : [part.left, part.right];
  const leaf = literal.kind === "literal" ? leafrefs.follow(path, origin).found : undefined;
  return leaf && holdsValues(leaf) && holdsIdentities(leafrefs.typeOf(leaf)) ? textOf(literal) : [];
}

function textOf(expression: Expression): string[] {
  return expression.kind === "literal" && typeof expression.value === "string" && expression.value
    ? [expression.value]
    : [];
}

function holdsIdentities(type: TypeSpec): boolean {
  return type.kind === "leafref" ? holdsIdentities(type.target) : type.kind === "identityref";
}

function isKnown(identity: string, when: Statement, draft: Draft, { library, identities }: Context): boolean {
  const [prefix, name] = splitName(identity);
  const modules =
    prefix === undefined
      ? [library.moduleOf(when).name, draft.module]
      : [library.prefixesAt(when).get(prefix)?.name ?? prefix];
  return modules.some((module) => identities.has(`${module}:${name}`));
}
