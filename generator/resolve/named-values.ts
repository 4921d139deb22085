// The members of an enumeration or of a bits type (RFC 7950 sections 9.6.4 and 9.7.4).
import { quote } from "../../runtime/yang/text.js";
import { fail } from "../model-error.js";
import { first, type Statement } from "../parse/statement.js";
import { didYouMean } from "../wording.js";
import type { Features } from "./features.js";
import type { Warnings } from "./warnings.js";

/** Members that a feature turns off stay here: they keep their numbers, and a derived type may name them. */
export type NamedValues = ReadonlyMap<string, NamedValue>;

interface NamedValue {
  readonly value: number;
  readonly isEnabled: boolean;
  readonly isConditional: boolean;
}

const ENUM = { keyword: "value", min: -(2 ** 31), max: 2 ** 31 - 1 };
const BIT = { keyword: "position", min: 0, max: 2 ** 32 - 1 };

/** With `base`, the members restrict those of another type. */
export function readNamedValues(
  members: readonly Statement[],
  base: NamedValues | undefined,
  features: Features,
  warnings: Warnings,
): NamedValues {
  const values = new Map<string, NamedValue>();
  const owners = new Map<number, string>();
  let highest: number | undefined;
  for (const member of members) {
    const { keyword, min, max } = member.keyword === "enum" ? ENUM : BIT;
    const subject = (): string => `${member.keyword} ${quote(member.argument)}`;
    if (values.has(member.argument)) {
      warnings.tolerate("repeatedEnum", member, `${subject()} is defined twice`);
      continue;
    }
    const inherited = base && (base.get(member.argument) ?? refuseNew(member, base));
    const stated = first(member.children, keyword);
    const value = stated ? Number(stated.argument) : (inherited?.value ?? (highest ?? -1) + 1);
    const place = stated ?? member;
    if (inherited && inherited.value !== value)
      warnings.tolerate("enumValue", place, `${subject()} has ${keyword} ${inherited.value} in its base type`);
    if (value < min || value > max) fail(place, `the ${keyword} of ${subject()} is outside ${min}..${max}`);
    const owner = owners.get(value);
    if (owner !== undefined)
      warnings.tolerate("enumValue", place, `${subject()} has the same ${keyword} as ${quote(owner)}`);
    owners.set(value, member.argument);
    values.set(member.argument, {
      value,
      isEnabled: features.allow(member.children) && (inherited?.isEnabled ?? true),
      isConditional: first(member.children, "if-feature") !== undefined || inherited?.isConditional === true,
    });
    highest = Math.max(highest ?? value, value);
  }
  return values;
}

function refuseNew(member: Statement, base: NamedValues): never {
  const suggestion = didYouMean(member.argument, base.keys());
  return fail(member, `the base type has no ${member.keyword} ${quote(member.argument)}${suggestion}`);
}

export function enabledPairs(values: NamedValues): [name: string, value: number][] {
  return [...values].filter(([, { isEnabled }]) => isEnabled).map(([name, { value }]) => [name, value]);
}
