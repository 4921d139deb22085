// Keys, `unique` and element counts (RFC 7950 sections 7.7 and 7.8).

import { splitName } from "../../runtime/yang/data.js";
import { perNode } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { all, argumentOf, first, type Statement, words } from "../parse/statement.js";
import type { Context } from "./context.js";
import { ancestors, type Draft, describe, findAmong, isBranch } from "./draft.js";
import { compact } from "./properties.js";
import { missIn, readTarget, searchTolerantly, targetOf } from "./targets.js";

export function keysOf(list: Draft, { warnings }: Context): string[] {
  const key = first(list.properties, "key");
  if (key) return keyLeaves(key, list).map(({ name }) => name);
  if (list.config && !list.message)
    warnings.tolerate("keylessList", list.statement, `configuration list ${quote(list.name)} has no key`);
  return [];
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

const keyNames = perNode((key: Statement): string[] => words(key.argument).map((word) => splitName(word)[1]));

function keyLeaf(name: string, key: Statement, list: Draft): Draft {
  const leaf = findAmong(list.children, list.module, name);
  if (!leaf) fail(key, `the key has no leaf: ${missIn(list, name).miss()}`);
  if (leaf.kind !== "leaf") fail(key, `the key ${quote(name)} is a ${leaf.kind}, not a leaf`);
  return leaf;
}

/** A `unique` goes when a feature or a deviation has removed one of its leaves: no entry can then have them all. */
export function uniquesOf(list: Draft, { library, warnings }: Context): string[][] {
  const read = (unique: Statement): string[][] => {
    const searches = words(unique.argument).map((path) =>
      searchTolerantly(
        {
          statement: unique,
          parent: list,
          steps: readTarget(unique, "descendant", library, path),
          ownModule: list.module,
        },
        warnings,
      ),
    );
    if (searches.some((search) => !search.found && search.wasRemoved)) return [];
    const leaves = searches.map((search) => targetOf(unique, search));
    if (new Set(leaves.map(({ config }) => config)).size > 1) fail(unique, "unique mixes configuration and state");
    return [leaves.map((leaf) => memberPath(leaf, list, unique))];
  };
  return all(list.properties, "unique").flatMap(
    (unique) => warnings.excusing("brokenUnique", () => read(unique)) ?? [],
  );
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
