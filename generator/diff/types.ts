// Compares types, and traces each difference to the typedef that causes it.
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { memberTypes } from "../../runtime/yang/types.js";
import type { CompiledSchema, CompiledTypedef } from "../schema.js";
import { breaking, classified, compatible, type Difference } from "./changes.js";
import { compareValues } from "./values.js";

interface TypeDifference extends Difference {
  /** Set when it comes of using another typedef. */
  readonly swap?: string;
}

export function typedefsOf(schema: CompiledSchema): Map<string, CompiledTypedef> {
  return new Map(
    schema.modules.flatMap(({ name, typedefs }) => typedefs.map((typedef) => [`${name}:${typedef.name}`, typedef])),
  );
}

function nameOf(type: TypeSpec): string {
  return type.typedefs?.[0] ?? type.kind;
}

/** The typedefs that both derive from, farthest first. */
function sharedTypedefs(old: TypeSpec, now: TypeSpec): string[] {
  return (now.typedefs ?? []).filter((name) => old.typedefs?.includes(name)).reverse();
}

/** Where the two typedef chains part, if they do. */
function swapOf(old: TypeSpec, now: TypeSpec): string | undefined {
  const [before = [], after = []] = [old.typedefs, now.typedefs];
  let index = 0;
  while (index < before.length && before[index] === after[index]) index++;
  if (index === before.length && index === after.length) return undefined;
  return `type changed from ${before[index] ?? old.kind} to ${after[index] ?? now.kind}`;
}

function withTypedef({ cause, ...difference }: Difference): Difference {
  return cause === undefined
    ? difference
    : { ...difference, cause, message: `typedef ${cause}: ${difference.message}` };
}

export class TypeComparer {
  private readonly oldTypedefs: ReadonlyMap<string, CompiledTypedef>;
  private readonly newTypedefs: ReadonlyMap<string, CompiledTypedef>;
  private readonly typedefDifferences = new Map<string, readonly string[]>();

  constructor(old: CompiledSchema, now: CompiledSchema) {
    this.oldTypedefs = typedefsOf(old);
    this.newTypedefs = typedefsOf(now);
  }

  /** All that follows from swapping one typedef for another is one difference. `module` is that of the leaf. */
  compare(old: TypeSpec, now: TypeSpec, module: string): Difference[] {
    const differences = this.traced(old, now, module);
    return differences.flatMap((difference) => {
      const { swap, cause } = difference;
      if (swap === undefined) return [withTypedef(difference)];
      const group = differences.filter((other) => other.swap === swap && other.cause === cause);
      if (group[0] !== difference) return [];
      const details = [...new Set(group.map(({ message }) => message))].join("; ");
      const isCompatible = group.every(({ severity }) => severity === "compatible");
      return [withTypedef({ ...classified(isCompatible, `${swap}: ${details}`), cause })];
    });
  }

  /** Traces a change in a leaf's default or units to the typedef that hands it down, if one does. */
  inherited(difference: Difference, property: "default" | "units", old: TypeSpec, now: TypeSpec): Difference {
    const changed = (name: string): boolean =>
      this.oldTypedefs.get(name)?.[property] !== this.newTypedefs.get(name)?.[property];
    return withTypedef({ ...difference, cause: sharedTypedefs(old, now).find(changed) });
  }

  private traced(old: TypeSpec, now: TypeSpec, module: string): TypeDifference[] {
    const shared = sharedTypedefs(old, now);
    return this.untraced(old, now, module).map((difference) => ({
      ...difference,
      cause: difference.cause ?? shared.find((name) => this.explains(name, difference, module)),
    }));
  }

  private untraced(old: TypeSpec, now: TypeSpec, module: string): TypeDifference[] {
    if (old.kind === "leafref" && now.kind === "union") {
      return [compatible("no longer a leafref"), ...this.traced(old.target, now, module)];
    }
    const differences: TypeDifference[] =
      old.kind === "union" && now.kind === "union"
        ? this.members(old.members, now.members, module)
        : compareValues(old, now, module);
    const swap = swapOf(old, now);
    return differences.map((difference) =>
      swap === undefined || difference.cause ? difference : { ...difference, swap },
    );
  }

  /** A typedef that is local, or holds a leafref, has no definition to consult and is taken to be the cause. */
  private explains(name: string, { message }: Difference, module: string): boolean {
    const [old, now] = [this.oldTypedefs.get(name), this.newTypedefs.get(name)];
    if (!old || !now) return true;
    const messages =
      this.typedefDifferences.get(name) ?? this.untraced(old.type, now.type, module).map((found) => found.message);
    this.typedefDifferences.set(name, messages);
    return messages.includes(message);
  }

  private members(old: readonly TypeSpec[], now: readonly TypeSpec[], module: string): TypeDifference[] {
    const linesUp = old.length === now.length && old.every(({ kind }, index) => kind === now[index]?.kind);
    if (linesUp) return old.flatMap((member, index) => this.traced(member, now[index] ?? member, module));
    return this.regrouped(old.flatMap(memberTypes), now.flatMap(memberTypes), module);
  }

  /** A value takes the first member that fits, so a new member is safe only after all the old ones. */
  private regrouped(old: readonly TypeSpec[], now: readonly TypeSpec[], module: string): TypeDifference[] {
    const keeps = (member: TypeSpec, other: TypeSpec | undefined): boolean =>
      other !== undefined && this.untraced(member, other, module).every(({ severity }) => severity === "compatible");
    const lost = old.filter((member) => !now.some((other) => keeps(member, other)));
    if (lost.length > 0) return lost.map((member) => breaking(`union member ${nameOf(member)} removed or narrowed`));
    if (!old.every((member, index) => keeps(member, now[index]))) return [breaking("union members are in a new order")];
    return [
      ...old.flatMap((member, index) => this.traced(member, now[index] ?? member, module)),
      ...now.slice(old.length).map((member) => compatible(`union member ${nameOf(member)} added`)),
    ];
  }
}
