// Keys, `unique` and element counts (RFC 7950 sections 7.7 and 7.8).

import { splitName } from "../../runtime/yang/data.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { all, argumentOf, first, type Statement, words } from "../parse/statement.js";
import type { Context } from "./context.js";
import { tolerateKeylessList } from "./dialect.js";
import { ancestors, type Draft, describe, enclosingMessage, isBranch, isConfig } from "./draft.js";
import { compact } from "./properties.js";
import { missIn, readTarget, searchTarget, targetOf } from "./targets.js";

export function keysOf(list: Draft, context: Context): string[] {
  const key = first(list.properties, "key");
  if (!key) {
    if (isConfig(list) && !enclosingMessage(list)) tolerateKeylessList(list.statement, context.warnings);
    return [];
  }
  const leaves = keyLeaves(key, list);
  const state = leaves.find((leaf) => isConfig(leaf) !== isConfig(list));
  if (state) fail(state.statement, `the key ${quote(state.name)} is state in a configuration list`);
  return leaves.map(({ name }) => name);
}

export function keyLeaves(key: Statement, list: Draft): Draft[] {
  return keyNames(key).map((name, index, names) => {
    if (names.indexOf(name) < index) fail(key, `the key names ${quote(name)} twice`);
    return keyLeaf(name, key, list);
  });
}

export function isKey(leaf: Draft): boolean {
  const key =
    leaf.parent?.kind === "list" && leaf.parent.module === leaf.module && first(leaf.parent.properties, "key");
  return key ? keyNames(key).includes(leaf.name) : false;
}

function keyNames(key: Statement): string[] {
  return words(key.argument).map((word) => splitName(word)[1]);
}

function keyLeaf(name: string, key: Statement, list: Draft): Draft {
  const leaf = list.children.find((child) => child.name === name && child.module === list.module);
  if (!leaf) fail(key, `the key has no leaf: ${missIn(list, list.children, name).miss}`);
  if (leaf.kind !== "leaf") fail(key, `the key ${quote(name)} is a ${leaf.kind}, not a leaf`);
  const when = first(leaf.properties, "when");
  if (when) fail(when, `the key ${quote(name)} cannot depend on a when (RFC 7950 section 7.21.5)`);
  return leaf;
}

/** A `unique` goes when a feature or a deviation has removed one of its leaves: no entry can then have them all. */
export function uniquesOf(list: Draft, { library }: Context): string[][] {
  return all(list.properties, "unique").flatMap((unique) => {
    const searches = words(unique.argument).map((path) =>
      searchTarget(list, readTarget(unique, "descendant", library, path), list.module),
    );
    if (searches.some((search) => !search.found && search.wasRemoved)) return [];
    const leaves = searches.map((search) => targetOf(unique, search));
    if (new Set(leaves.map(isConfig)).size > 1)
      fail(unique, "unique mixes configuration and state (RFC 7950 section 7.8.3)");
    return [leaves.map((leaf) => memberPath(leaf, list, unique))];
  });
}

function memberPath(leaf: Draft, list: Draft, unique: Statement): string {
  if (leaf.kind !== "leaf") fail(unique, `unique needs a leaf, not ${describe(leaf)}`);
  const line = [leaf, ...ancestors(leaf)];
  const steps = line
    .slice(0, line.indexOf(list))
    .filter((step) => !isBranch(step))
    .reverse();
  const inner = steps.find((step) => step.kind === "list");
  if (inner) fail(unique, `unique cannot reach into ${describe(inner)}`);
  return steps
    .map(({ name, module }, index) => (module === (steps[index - 1] ?? list).module ? name : `${module}:${name}`))
    .join("/");
}

export function repetitionOf(draft: Draft): { minElements?: number; maxElements?: number; userOrdered?: boolean } {
  const min = Number(argumentOf(draft.properties, "min-elements") ?? 0);
  const limit = first(draft.properties, "max-elements");
  const max = limit && limit.argument !== "unbounded" ? Number(limit.argument) : undefined;
  if (limit && max !== undefined && min > max) fail(limit, `max-elements ${max} is less than min-elements ${min}`);
  const userOrdered = argumentOf(draft.properties, "ordered-by") === "user" || undefined;
  return compact({ minElements: min || undefined, maxElements: max, userOrdered });
}
