// `refine` and `deviate` change a node's properties (RFC 7950 sections 7.13.2 and 7.20.3.2).
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { first, isExtension, type Statement } from "../parse/statement.js";
import { type Draft, describe } from "./draft.js";

const DATA_NODES = ["container", "leaf", "leaf-list", "list", "anydata", "anyxml"];

/** The kinds of node that can have a property. One that is not listed fits all. */
const APPLIES_TO = new Map([
  ["config", [...DATA_NODES, "choice"]],
  ["default", ["leaf", "leaf-list", "choice"]],
  ["mandatory", ["leaf", "choice", "anydata", "anyxml"]],
  ["max-elements", ["list", "leaf-list"]],
  ["min-elements", ["list", "leaf-list"]],
  ["must", [...DATA_NODES, "input", "output", "notification"]],
  ["presence", ["container"]],
  ["type", ["leaf", "leaf-list"]],
  ["unique", ["list"]],
  ["units", ["leaf", "leaf-list"]],
]);

/** Properties that have a value even where none is written, and so can always be replaced. */
const IMPLIED = ["config", "mandatory", "max-elements", "min-elements"];

const DEVIATES = new Map([
  ["not-supported", []],
  ["add", [...IMPLIED, "default", "must", "unique", "units"]],
  ["replace", [...IMPLIED, "default", "type", "units"]],
  ["delete", ["default", "must", "unique", "units"]],
]);

function changesIn(statement: Statement, target: Draft): Statement[] {
  const changes = statement.children.filter((child) => !isExtension(child));
  const misfit = changes.find(({ keyword }) => APPLIES_TO.get(keyword)?.includes(target.kind) === false);
  if (misfit) fail(misfit, `${describe(target)} cannot have ${misfit.keyword}`);
  return changes;
}

function accumulates(keyword: string): boolean {
  return keyword === "must" || keyword === "unique" || keyword === "if-feature";
}

function replace(target: Draft, changes: readonly Statement[]): void {
  const kept = target.properties.filter(({ keyword }) => accumulates(keyword) || !first(changes, keyword));
  target.properties = [...kept, ...changes];
}

export function refine(target: Draft, statement: Statement): void {
  replace(target, changesIn(statement, target));
}

export function deviate(target: Draft, statement: Statement): void {
  const changes = changesIn(statement, target);
  const stray = changes.find(({ keyword }) => !DEVIATES.get(statement.argument)?.includes(keyword));
  if (stray) fail(stray, `${stray.keyword} is not allowed in deviate ${statement.argument}`);
  if (statement.argument === "replace") {
    for (const change of changes) checkReplaceable(target, change);
    return replace(target, changes);
  }
  for (const change of changes) (statement.argument === "add" ? add : remove)(target, change);
}

function checkReplaceable(target: Draft, change: Statement): void {
  if (IMPLIED.includes(change.keyword) || first(target.properties, change.keyword)) return;
  fail(change, `${describe(target)} has no ${change.keyword} to replace; use deviate add`);
}

function add(target: Draft, change: Statement): void {
  const { keyword } = change;
  const mayRepeat = accumulates(keyword) || (keyword === "default" && target.kind === "leaf-list");
  if (!mayRepeat && first(target.properties, keyword)) {
    fail(change, `${describe(target)} already has ${keyword}; use deviate replace`);
  }
  target.properties = [...target.properties, change];
}

function remove(target: Draft, change: Statement): void {
  const { keyword, argument } = change;
  const index = target.properties.findIndex((old) => old.keyword === keyword && old.argument === argument);
  if (index < 0) fail(change, `${describe(target)} has no ${keyword} ${quote(argument)} to delete`);
  target.properties = target.properties.toSpliced(index, 1);
}
