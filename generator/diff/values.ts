// How the values of a built-in type changed (RFC 7950 section 11).
import type { PatternSpec, TypeSpec } from "../../runtime/yang/schema.js";
import { quote } from "../../runtime/yang/text.js";
import { type BoundedType, covers, formatIntervals, intervalsOf } from "../intervals.js";
import { breaking, classified, compatible, type Difference, missingFrom } from "./changes.js";
import { meaningOf } from "./expressions.js";

type Kind<Name> = Extract<TypeSpec, { kind: Name }>;
type Numbered = readonly (readonly [name: string, value: number])[];

/** For all but two unions. `module` is that of the leaf. */
export function compareValues(old: TypeSpec, now: TypeSpec, module: string): Difference[] {
  if (old.kind === "leafref" && now.kind !== "leafref") {
    return [compatible("no longer a leafref"), ...compareValues(old.target, now, module)];
  }
  if (old.kind !== now.kind) return [breaking(`built-in type changed from ${old.kind} to ${now.kind}`)];
  switch (old.kind) {
    case "boolean":
    case "empty":
    case "union":
      return [];
    case "enumeration":
      return compareNumbered("enum", "value", old.enums, (now as typeof old).enums);
    case "bits":
      return compareNumbered("bit", "position", old.bits, (now as typeof old).bits);
    case "identityref":
      return compareBases(old, now as typeof old);
    case "instance-identifier":
      return compareRequireInstance(old, now as typeof old);
    case "leafref":
      return compareLeafrefs(old, now as typeof old, module);
    case "string":
      return [...compareBounds(old, now as typeof old), ...comparePatterns(old.patterns, (now as typeof old).patterns)];
    default:
      return compareBounds(old, now as typeof old);
  }
}

function compareBounds(old: BoundedType, now: BoundedType): Difference[] {
  if (old.kind === "decimal64" && now.kind === "decimal64" && old.fractionDigits !== now.fractionDigits) {
    return [breaking(`fraction-digits changed from ${old.fractionDigits} to ${now.fractionDigits}`)];
  }
  const [before, after] = [intervalsOf(old), intervalsOf(now)];
  const [keepsAll, addsNone] = [covers(after, before), covers(before, after)];
  if (keepsAll && addsNone) return [];
  const keyword = old.kind === "string" || old.kind === "binary" ? "length" : "range";
  const verb = keepsAll ? "widened" : addsNone ? "narrowed" : "changed";
  return [
    classified(keepsAll, `${keyword} ${verb} from ${formatIntervals(before, old)} to ${formatIntervals(after, now)}`),
  ];
}

/** Whether one pattern accepts all that another does is not worked out, so any new pattern counts as breaking. */
function comparePatterns(old: readonly PatternSpec[] = [], now: readonly PatternSpec[] = []): Difference[] {
  const spell = ({ xsd, invert }: PatternSpec): string => `${invert ? "!" : " "}${xsd}`;
  const show = (text: string): string => `${text.startsWith("!") ? "inverted " : ""}pattern ${quote(text.slice(1))}`;
  const added = missingFrom(old.map(spell), now.map(spell));
  const removed = missingFrom(now.map(spell), old.map(spell));
  if (added.length === 0) return removed.map((text) => compatible(`${show(text)} removed`));
  return added.map((text) =>
    breaking(removed.length > 0 ? `pattern changed to ${show(text).replace(/^pattern /, "")}` : `${show(text)} added`),
  );
}

function compareNumbered(noun: string, number: string, old: Numbered, now: Numbered): Difference[] {
  const [before, after] = [new Map(old), new Map(now)];
  const renumbered = old.filter(([name, value]) => (after.get(name) ?? value) !== value);
  return [
    ...missingFrom(after.keys(), before.keys()).map((name) => breaking(`${noun} ${quote(name)} removed`)),
    ...renumbered.map(([name, value]) =>
      breaking(`${number} of ${noun} ${quote(name)} changed from ${value} to ${after.get(name)}`),
    ),
    ...missingFrom(before.keys(), after.keys()).map((name) => compatible(`${noun} ${quote(name)} added`)),
  ];
}

/** Identities that come and go are reported by themselves, not at each leaf that takes them. */
function compareBases(old: Kind<"identityref">, now: Kind<"identityref">): Difference[] {
  const isSubset = missingFrom(old.bases, now.bases).length === 0;
  if (isSubset && old.bases.length === now.bases.length) return [];
  const isAncestor = missingFrom(now.identities, missingFrom(now.bases, old.bases)).length === 0;
  const keepsAll = isSubset || (isAncestor && now.bases.length === 1);
  return [classified(keepsAll, `base changed from ${old.bases.join(" and ")} to ${now.bases.join(" and ")}`)];
}

function compareRequireInstance(old: { requireInstance: boolean }, now: { requireInstance: boolean }): Difference[] {
  if (old.requireInstance === now.requireInstance) return [];
  return [classified(old.requireInstance, `require-instance is now ${now.requireInstance}`)];
}

/** A change in the target's type is reported at the target. */
function compareLeafrefs(old: Kind<"leafref">, now: Kind<"leafref">, module: string): Difference[] {
  if (meaningOf(old.path, module) === meaningOf(now.path, module)) return compareRequireInstance(old, now);
  return [breaking(`leafref path changed from ${quote(old.path.xpath)} to ${quote(now.path.xpath)}`)];
}
