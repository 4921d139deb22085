// Matches the names that a payload wrote to schema nodes.

import { has, presentCases } from "../data/cases.js";
import { type BareDiagnostic, errorDiagnostic, leftOut, notChecked } from "../data/diagnostics.js";
import { MOST_DIAGNOSTICS } from "../data/limits.js";
import { type JsonObject, setMember, Unchecked } from "../data/values.js";
import { advise } from "../dialect/tolerance.js";
import {
  isInUnknownModule,
  meantChild,
  unknownNode,
  type WrittenNode,
  writtenMember,
  wrongModule,
} from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { Pinpoint } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { conditionsOf, type SchemaNode } from "../schema/schema-node.js";
import { quote } from "../text/printable.js";
import type { CheckOptions, Context } from "./context.js";

/** The payload's first root, which was matched when its place was found. */
export interface KnownRoot {
  readonly written: WrittenNode;
  readonly node: SchemaNode;
}

/** The node that a JSON member names. A payload's roots carry their module even where their parent has the same. */
export function resolveMember(
  context: Context,
  at: Location,
  member: string,
  root?: KnownRoot,
): SchemaNode | undefined {
  const exact = root ? undefined : at.node.child(member);
  // An operation or notification is a child only where a reader has put it, at the top of a payload.
  if (exact && (exact.isData || !at.parent)) return exact;
  const written = writtenMember(member);
  const node = resolveNode(context, at, written, { name: member }, root);
  if (!node) return undefined;
  const proper = root ? node.qualifiedName : node.member;
  if (written.name !== node.name || member === proper) return node;
  const words = `RFC 7951 writes ${quote(member)} as "${proper}" here`;
  const details = { value: member, expected: proper };
  context.report.add(
    locate(at, node),
    context.tolerance.strict ? errorDiagnostic("unknown-element", words, details) : advise(words),
  );
  return node;
}

/** Whether the options let by a name that the model lacks. */
export function skipsUnknown(model: Model, { unknown, saved }: CheckOptions, written: WrittenNode): boolean {
  // Vendors augment NETCONF's operations, of which the built-in tables have only the standard parameters.
  const skipsModules = unknown === "skip-modules" || (saved?.content !== undefined && saved.content.model !== model);
  return unknown === "skip" || (skipsModules && isInUnknownModule(model, written));
}

function skipped({ name, module, namespace }: WrittenNode): BareDiagnostic {
  const owner = module ?? namespace;
  return notChecked(`the model has no ${quote(name)}${owner ? ` of ${quote(owner)}` : ""} here, so it is left out`);
}

/** Whether a name in an object is none of its data, but mounted data, or an action or notification of it. */
export function isGuest(
  { model, options }: Context,
  parent: SchemaNode,
  { module, name, namespace }: WrittenNode,
): boolean {
  const own = namespace && module === undefined ? undefined : parent.childIn(module ?? parent.module, name);
  if (own) return !own.isData && parent.parent !== undefined && options.saved?.nestsOperations === true;
  if (!parent.isMountPoint || !(module ?? namespace)) return false;
  return module !== parent.module || model.root.childIn(module, name) !== undefined;
}

/** The same for a JSON member and its annotations. At the top of a payload, an operation is its root. */
export function isGuestMember(context: Context, { node, parent }: Location, member: string): boolean {
  if (member === "@" || node.child(member)?.isData || !(parent || node.isMountPoint)) return false;
  return isGuest(context, node, writtenMember(member.replace(/^@/, "")));
}

/** The one child that a name can mean; anything else is reported. */
export function resolveNode(
  { model, tolerance, report, options }: Context,
  at: Location,
  written: WrittenNode,
  pinpoint: Pinpoint,
  root?: KnownRoot,
): SchemaNode | undefined {
  const { module, name, namespace } = written;
  const isRoot = root?.written.name === name && root.written.module === module;
  const isUnplaced = module === undefined && namespace !== undefined && (namespace !== "" || tolerance.strict);
  const named = isUnplaced ? [] : isRoot ? [root.node] : tolerance.childrenNamed(at.node, module, name);
  const [node, other] = named.filter((candidate) => isRoot || candidate.isData);
  if (!node || other) {
    const explain = (): BareDiagnostic =>
      other ? wrongModule(model, named, written) : unknownNode(model, at.node, written);
    const isSkipped = !other && skipsUnknown(model, options, written);
    const errorsBefore = report.counts.error;
    report.add(at, isSkipped ? skipped(written) : explain, pinpoint);
    const isWaived = !isSkipped && report.counts.error === errorsBefore;
    if (isWaived && !options.checkOnly) report.add(at, leftOut(quote(name)), pinpoint);
    return undefined;
  }
  if (node.name !== name && node.kind !== "input") {
    report.add(
      locate(at, node),
      advise(`${quote(name)} is an old name that the model does not have; write "${node.name}"`),
    );
  }
  return node;
}

export function duplicate(name: string): BareDiagnostic {
  return errorDiagnostic("bad-element", `duplicate: ${quote(name)} is given more than once`, { value: name });
}

/**
 * Puts a stand-in where a misspelt child was meant to be, so that it is not also reported as missing, and nothing that
 * refers to it is. `names` are those in the object that were just reported as unknown.
 */
export function standInForMisspelt(
  context: Context,
  parent: SchemaNode,
  object: JsonObject,
  names: readonly string[],
): void {
  if (context.report.counts.error > MOST_DIAGNOSTICS) return;
  for (const name of names) {
    const meant = meantChild(parent, name);
    if (!meant || has(object, meant) || conditionsOf(meant).length > 0 || (context.refusesState && !meant.config))
      continue;
    const fits = meant.cases.every((inCase) =>
      presentCases(object, inCase.choice).every((present) => present === inCase),
    );
    if (fits) setMember(object, meant.member, new Unchecked(""));
  }
}
