// Sibling nodes need distinct names (RFC 7950 section 6.2.1), and choices and cases do not keep them apart.
import { quote } from "../../runtime/yang/text.js";
import { formatPosition } from "../model-error.js";
import { argumentOf, first } from "../parse/statement.js";
import type { Context } from "./context.js";
import { ancestors, type Draft, dataChildren, holdsValues, isBranch, withoutProperties } from "./draft.js";
import { placeOf } from "./placement.js";

/** The nodes that share one namespace: choices and what their cases hold, but not the cases. */
function named(parent: Draft): Draft[] {
  if (!parent.children.some(isBranch)) return parent.children;
  return parent.children.flatMap((child) =>
    child.kind === "case" ? named(child) : child.kind === "choice" ? [child, ...named(child)] : [child],
  );
}

function clashOf(draft: Draft, earlier: Draft): string {
  return `the name ${quote(draft.name)} is already used at ${formatPosition(placeOf(earlier).position)}`;
}

/** Checks the names of a node's children. Namesakes in different cases of a choice become one node beside it. */
export function resolveNamesakes(parent: Draft, { library, failures, warnings }: Context): void {
  if (parent.kind === "case" || (parent.children.length < 2 && !parent.children.some(isBranch))) return;
  const drafts = parent.kind === "choice" ? parent.children : named(parent);
  const names = new Set(drafts.map(({ name }) => name));
  if (names.size === drafts.length) return;
  const branches = new Map<string, Draft>();
  const nodes = new Map<string, Draft[]>();
  for (const draft of drafts) {
    const key = `${draft.module}:${draft.name}`;
    const group = nodes.get(key) ?? [];
    const [earlier] = group;
    const branch = isBranch(draft) ? (branches.get(key) ?? earlier) : branches.get(key);
    // Other tools let a choice share its name with a data node inside it.
    if (branch && (isBranch(draft) || !ancestors(draft).includes(branch))) {
      warnings.tolerate("branchName", placeOf(draft), clashOf(draft, branch));
    }
    if (isBranch(draft) && branches.has(key)) rename(draft, names);
    else if (isBranch(draft)) branches.set(key, draft);
    else if (!earlier) nodes.set(key, [draft]);
    else if (draft.statement === earlier.statement && draft.parent === earlier.parent) {
      warnings.tolerate("repeatedUses", placeOf(draft), clashOf(draft, earlier));
      detach(draft);
    } else if (group.every((other) => excludeEachOther(draft, other) && canMerge(draft, other))) {
      warnings.tolerate("namesakeInCases", placeOf(draft), clashOf(draft, earlier));
      group.push(draft);
    } else
      failures
        .of(library.culpritFor(draft.module))
        .errors.push({ position: placeOf(draft).position, message: clashOf(draft, earlier) });
  }
  for (const group of nodes.values()) if (group.length > 1) lift(group, parent);
}

/** No payload names a choice or a case, but generated types do. */
function rename(branch: Draft, taken: Set<string>): void {
  let number = 2;
  while (taken.has(`${branch.name}-${number}`)) number++;
  branch.name += `-${number}`;
  taken.add(branch.name);
}

function excludeEachOther(a: Draft, b: Draft): boolean {
  const above = ancestors(b);
  return ancestors(a).find((ancestor) => above.includes(ancestor))?.kind === "choice";
}

function namesakeIn(parent: Draft, { name, module }: Draft): Draft | undefined {
  return [...parent.children, ...dataChildren(parent)].find((child) => child.name === name && child.module === module);
}

function canMerge(a: Draft, b: Draft): boolean {
  if (a.kind !== b.kind || argumentOf(a.properties, "key") !== argumentOf(b.properties, "key")) return false;
  return a.children.every((child) => canMerge(child, namesakeIn(b, child) ?? child));
}

/** The node then tells no case from another, so neither it nor its choices can be demanded. */
function lift([kept, ...others]: readonly Draft[], parent: Draft): void {
  for (const draft of [kept!, ...others]) {
    for (const branch of ancestors(draft)) {
      if (branch === parent) break;
      withoutProperties(branch, "mandatory");
    }
    detach(draft);
  }
  for (const other of others) merge(kept!, other);
  makeOptional(kept!);
  withoutProperties(kept!, "when", "must");
  adopt(parent, kept!);
}

/** Widens `kept` to take what either takes. */
function merge(kept: Draft, other: Draft): void {
  const isShared = ({ keyword, argument }: Draft["statement"]): boolean =>
    keyword === "type" ||
    other.properties.some((property) => property.keyword === keyword && property.argument === argument);
  kept.properties = kept.properties.filter(isShared);
  kept.config ||= other.config;
  if (holdsValues(kept) && first(kept.properties, "type") !== first(other.properties, "type"))
    (kept.namesakes ??= []).push(other);
  for (const child of kept.children) if (!namesakeIn(other, child)) makeOptional(child);
  for (const child of other.children) {
    const namesake = namesakeIn(kept, child);
    if (namesake) merge(namesake, child);
    else adopt(kept, makeOptional(child));
  }
}

function makeOptional(draft: Draft): Draft {
  withoutProperties(draft, "mandatory", "min-elements", "default");
  if (draft.kind === "container") draft.properties = [...draft.properties, draft.statement.rewritten("", "presence")];
  return draft;
}

function detach(draft: Draft): void {
  draft.parent!.children = draft.parent!.children.filter((sibling) => sibling !== draft);
}

function adopt(parent: Draft, child: Draft): void {
  child.parent = parent;
  parent.children = [...parent.children, child];
}
