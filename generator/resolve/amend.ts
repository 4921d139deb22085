// `refine` and `deviate` change a node's properties (RFC 7950 sections 7.13.2 and 7.20.3.2).
import { quote } from "../../runtime/yang/text.js";
import { fail, formatPosition } from "../model-error.js";
import { first, isExtension, type Statement } from "../parse/statement.js";
import { type Draft, describe, withoutProperties } from "./draft.js";
import type { Warnings } from "./warnings.js";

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

function changesIn(statement: Statement, target: Draft, warnings: Warnings): Statement[] {
  return statement.children.filter((change) => {
    if (APPLIES_TO.get(change.keyword)?.includes(target.kind) !== false) return !isExtension(change);
    warnings.tolerate("strayRestriction", change, `${describe(target)} cannot have ${change.keyword}`);
    return false;
  });
}

function accumulates(keyword: string): boolean {
  return keyword === "must" || keyword === "unique" || keyword === "if-feature";
}

export function refine(target: Draft, statement: Statement, warnings: Warnings): void {
  const changes = changesIn(statement, target, warnings);
  const kept = target.properties.filter(({ keyword }) => accumulates(keyword) || !first(changes, keyword));
  target.properties = [...kept, ...changes];
}

/** Throws if another module's deviation has given the same property another value. */
export function deviate(target: Draft, statement: Statement, warnings: Warnings): void {
  const verb = statement.argument;
  const changes = changesIn(statement, target, warnings);
  const isAllowed = ({ keyword }: Statement): boolean => DEVIATES.get(verb)?.includes(keyword) === true;
  const replacing: Statement[] = [];
  for (const change of changes) {
    const { keyword, argument } = change;
    const tolerate = (breach: string): void => warnings.tolerate("deviateVerb", change, breach);
    if (!isAllowed(change)) tolerate(`${keyword} is not allowed in deviate ${verb}`);
    const old = first(target.properties, keyword);
    if (verb === "delete") {
      const index = target.properties.findIndex((one) => one.keyword === keyword && one.argument === argument);
      if (index >= 0 && keyword !== "type") target.properties = target.properties.toSpliced(index, 1);
      else
        warnings.tolerate("idleDelete", change, `${describe(target)} has no ${keyword} ${quote(argument)} to delete`);
    } else if (verb === "replace") {
      if (!old && !IMPLIED.includes(keyword))
        tolerate(`${describe(target)} has no ${keyword} to replace; use deviate add`);
      replacing.push(change);
    } else if (!old || accumulates(keyword) || (keyword === "default" && target.kind === "leaf-list")) {
      target.properties = [...target.properties, change];
    } else {
      if (old.parent?.keyword === "deviate" && old.source !== change.source && old.argument !== argument) {
        fail(
          change,
          `the deviation at ${formatPosition(old.position)} has already given ${describe(target)} the ${keyword} ${quote(old.argument)}`,
        );
      }
      if (isAllowed(change)) tolerate(`${describe(target)} already has ${keyword}; use deviate replace`);
      replacing.push(change);
    }
  }
  withoutProperties(target, ...replacing.map(({ keyword }) => keyword));
  target.properties = [...target.properties, ...replacing];
}
