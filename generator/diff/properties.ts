// What may change in a node that both models have (RFC 7950 section 11).
import { isMandatory, type XPathSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { formatPosition } from "../model-error.js";
import { words } from "../parse/statement.js";
import { STATUSES } from "../resolve/status.js";
import type { CompiledNode } from "../schema.js";
import { breaking, classified, compatible, type Difference, missingFrom } from "./changes.js";
import { meaningOf } from "./expressions.js";
import { type Member, wrappersOf } from "./members.js";
import type { TypeComparer } from "./types.js";

type Kind<Name> = Extract<CompiledNode, { kind: Name }>;
type Valued = Kind<"leaf" | "leaf-list">;

/** All but `config` and `status`, which a whole subtree shares. Both nodes are of one kind. */
export function compareProperties(old: Member, now: Member, types: TypeComparer): Difference[] {
  return [
    ...compareKind(old.node, now.node, types),
    ...compareConstraints(musts(old.node), musts(now.node)),
    ...compareWhens(old, now),
    ...compareFeatures(old, now),
  ];
}

function compareKind(old: CompiledNode, now: CompiledNode, types: TypeComparer): Difference[] {
  switch (old.kind) {
    case "leaf":
      return [...compareLeaves(old, now as typeof old, types), ...compareMandatory(old, now as typeof old)];
    case "leaf-list":
      return [...compareLeaves(old, now as typeof old, types), ...compareRepetition(old, now as typeof old)];
    case "list":
      return [...compareEntries(old, now as typeof old), ...compareRepetition(old, now as typeof old)];
    case "anydata":
    case "anyxml":
      return compareMandatory(old, now as typeof old);
    case "container":
      return old.presence === (now as typeof old).presence
        ? []
        : [breaking(`presence ${old.presence ? "removed" : "added"}`)];
    default:
      return [];
  }
}

export function compareConfig(old: CompiledNode, now: CompiledNode): Difference[] {
  if (old.config === now.config) return [];
  if (!now.config) return [breaking("configuration became state")];
  return [
    isMandatory(now) ? breaking("state became mandatory configuration") : compatible("state became configuration"),
  ];
}

export function compareMandatory(old: { mandatory?: boolean }, now: { mandatory?: boolean }): Difference[] {
  if (old.mandatory === now.mandatory) return [];
  return [now.mandatory ? breaking("now mandatory") : compatible("no longer mandatory")];
}

/** For a property that may be added, but never changed or removed. */
export function compareAddable(keyword: string, old: string | undefined, now: string | undefined): Difference[] {
  if (old === now) return [];
  if (old === undefined) return [compatible(`${keyword} ${now} added`)];
  return [breaking(now === undefined ? `${keyword} ${old} removed` : `${keyword} changed from ${old} to ${now}`)];
}

export function compareStatus(
  { status: old = "current" }: { status?: string },
  { status: now = "current" }: { status?: string },
): Difference[] {
  if (old === now) return [];
  return [classified(STATUSES.indexOf(old) < STATUSES.indexOf(now), `status changed from ${old} to ${now}`)];
}

function compareLeaves(old: Valued, now: Valued, types: TypeComparer): Difference[] {
  const inherited = (property: "default" | "units", text: (node: Valued) => string | undefined): Difference[] =>
    compareAddable(property, text(old), text(now)).map((difference) =>
      types.inherited(difference, property, old.type, now.type),
    );
  return [
    ...types.compare(old.type, now.type, now.module),
    ...inherited("default", defaultsOf),
    ...inherited("units", ({ units }) => units && quote(units)),
  ];
}

function defaultsOf(node: Valued): string | undefined {
  const values = node.kind === "leaf" ? [node.default] : (node.defaults ?? []);
  const texts = values.flatMap((value) => (value === undefined ? [] : [JSON.stringify(value)]));
  return (node.kind === "leaf-list" && !node.userOrdered ? texts.sort() : texts).join(", ") || undefined;
}

function compareRepetition(old: Kind<"list" | "leaf-list">, now: typeof old): Difference[] {
  const [oldMin, newMin] = [old.minElements ?? 0, now.minElements ?? 0];
  const [oldMax, newMax] = [old.maxElements ?? Infinity, now.maxElements ?? Infinity];
  const spell = (max: number): string => (max === Infinity ? "unbounded" : String(max));
  return [
    oldMin !== newMin && classified(newMin < oldMin, `min-elements changed from ${oldMin} to ${newMin}`),
    oldMax !== newMax && classified(newMax > oldMax, `max-elements changed from ${spell(oldMax)} to ${spell(newMax)}`),
    old.userOrdered !== now.userOrdered && breaking(`now ordered by ${now.userOrdered ? "user" : "system"}`),
  ].filter((difference) => difference !== false);
}

function compareEntries(old: Kind<"list">, now: Kind<"list">): Difference[] {
  const keys = (list: Kind<"list">): string => (list.keys ? `"${list.keys.join(" ")}"` : "none");
  const uniques = (list: Kind<"list">): Constraint[] =>
    (list.unique ?? []).map((leaves) => ({
      meaning: leaves.toSorted().join(" "),
      text: `unique ${quote(leaves.join(" "))}`,
    }));
  return [
    ...(keys(old) === keys(now) ? [] : [breaking(`key changed from ${keys(old)} to ${keys(now)}`)]),
    ...compareConstraints(uniques(old), uniques(now)),
  ];
}

interface Constraint {
  readonly meaning: string;
  readonly text: string;
  readonly cause?: string;
}

/** Whether a new expression is weaker than the old is not worked out, so it counts as breaking. */
function compareConstraints(old: readonly Constraint[], now: readonly Constraint[]): Difference[] {
  const lacking = (others: readonly Constraint[], items: readonly Constraint[]): Constraint[] =>
    items.filter(({ meaning }) => !others.some((other) => other.meaning === meaning));
  const [added, removed] = [lacking(old, now), lacking(now, old)];
  if (added.length === 0) return removed.map(({ text, cause }) => ({ ...compatible(`${text} removed`), cause }));
  const outcome = removed.length === 0 ? "added" : `replaces ${removed.map(({ text }) => text).join(" and ")}`;
  return added.map(({ text, cause }) => ({ ...breaking(`${text} ${outcome}`), cause }));
}

function constraint(keyword: string, spec: XPathSpec, { module }: CompiledNode): Constraint {
  return { meaning: meaningOf(spec, module), text: `${keyword} ${quote(words(spec.xpath).join(" "))}` };
}

function musts(node: CompiledNode): Constraint[] {
  return (node.must ?? []).map((must) => constraint("must", must, node));
}

/** A mandatory node without its `when` is demanded of data that could do without it. */
function compareWhens(old: Member, now: Member): Difference[] {
  const differences = compareConstraints(whens(old), whens(now));
  const mandatory = ({ node, branches }: Member): CompiledNode[] =>
    [node, ...branches.map(({ choice }) => choice)].filter(isMandatory);
  const excuses = (member: Member): number => mandatory(member).flatMap(({ when = [] }) => when).length;
  if (mandatory(now).length === 0 || excuses(now) >= excuses(old)) return differences;
  return differences.map((difference) =>
    difference.severity === "breaking"
      ? difference
      : { ...difference, ...breaking(`${difference.message} from a mandatory node`) },
  );
}

/** One `when` on a `uses`, `augment`, choice or case reaches many nodes, and is one cause. */
function whens(member: Member): Constraint[] {
  return [...wrappersOf(member), member.node].flatMap((holder) =>
    (holder.when ?? []).map((when) => {
      const own = constraint("when", when, holder);
      if (holder === member.node && !when.onParent) return own;
      return { ...own, meaning: `parent ${own.meaning}`, cause: `when in ${when.prefixes[""]}` };
    }),
  );
}

/** The `if-feature` expressions that it depends on, without prefixes, each with the node that holds it. */
function featuresOf(member: Member): Map<string, CompiledNode> {
  const spell = (text: string): string => words(text.replace(/[\w.-]+:/g, "")).join(" ");
  const holders = [...wrappersOf(member), member.node];
  return new Map(holders.flatMap((holder) => (holder.ifFeatures ?? []).map((text) => [spell(text), holder])));
}

function compareFeatures(old: Member, now: Member): Difference[] {
  const [before, after] = [featuresOf(old), featuresOf(now)];
  const at = (holder: CompiledNode | undefined, difference: Difference): Difference => ({
    ...difference,
    cause: holder && formatPosition(holder.position),
  });
  const isOptional = !isMandatory(now.node) || now.branches.length > 0;
  return [
    ...missingFrom(before.keys(), after.keys()).map((text) =>
      at(after.get(text), breaking(`if-feature ${quote(text)} added`)),
    ),
    ...missingFrom(after.keys(), before.keys()).map((text) =>
      at(
        before.get(text),
        classified(isOptional, `if-feature ${quote(text)} removed${isOptional ? "" : " from a mandatory node"}`),
      ),
    ),
  ];
}
