// Compares types, and traces each difference to the typedef that causes it.
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { memberTypes } from "../../runtime/yang/types.js";
import type { CompiledSchema, CompiledTypedef } from "../schema.js";
import { breaking, compatible, type Finding, judged } from "./changes.js";
import { compareValues } from "./values.js";

interface TypeFinding extends Finding {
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

function withTypedef({ cause, ...finding }: Finding): Finding {
  return cause === undefined ? finding : { ...finding, cause, message: `typedef ${cause}: ${finding.message}` };
}

export class TypeComparer {
  private readonly oldTypedefs: ReadonlyMap<string, CompiledTypedef>;
  private readonly newTypedefs: ReadonlyMap<string, CompiledTypedef>;
  private readonly typedefFindings = new Map<string, readonly string[]>();

  constructor(old: CompiledSchema, now: CompiledSchema) {
    this.oldTypedefs = typedefsOf(old);
    this.newTypedefs = typedefsOf(now);
  }

  /** All that follows from swapping one typedef for another is one finding. `module` is that of the leaf. */
  compare(old: TypeSpec, now: TypeSpec, module: string): Finding[] {
    const findings = this.traced(old, now, module);
    return findings.flatMap((finding) => {
      const { swap, cause } = finding;
      if (swap === undefined) return [withTypedef(finding)];
      const group = findings.filter((other) => other.swap === swap && other.cause === cause);
      if (group[0] !== finding) return [];
      const details = [...new Set(group.map(({ message }) => message))].join("; ");
      const isCompatible = group.every(({ severity }) => severity === "compatible");
      return [withTypedef({ ...judged(isCompatible, `${swap}: ${details}`), cause })];
    });
  }

  /** Traces a change in a leaf's default or units to the typedef that hands it down, if one does. */
  inherited(finding: Finding, property: "default" | "units", old: TypeSpec, now: TypeSpec): Finding {
    const changed = (name: string): boolean =>
      this.oldTypedefs.get(name)?.[property] !== this.newTypedefs.get(name)?.[property];
    return withTypedef({ ...finding, cause: sharedTypedefs(old, now).find(changed) });
  }

  private traced(old: TypeSpec, now: TypeSpec, module: string): TypeFinding[] {
    const shared = sharedTypedefs(old, now);
    return this.untraced(old, now, module).map((finding) => ({
      ...finding,
      cause: finding.cause ?? shared.find((name) => this.explains(name, finding, module)),
    }));
  }

  private untraced(old: TypeSpec, now: TypeSpec, module: string): TypeFinding[] {
    if (old.kind === "leafref" && now.kind === "union") {
      return [compatible("no longer a leafref"), ...this.traced(old.target, now, module)];
    }
    const findings: TypeFinding[] =
      old.kind === "union" && now.kind === "union"
        ? this.members(old.members, now.members, module)
        : compareValues(old, now, module);
    const swap = swapOf(old, now);
    return findings.map((finding) => (swap === undefined || finding.cause ? finding : { ...finding, swap }));
  }

  /** A typedef that is local, or holds a leafref, has no definition to consult and is taken to be the cause. */
  private explains(name: string, { message }: Finding, module: string): boolean {
    const [old, now] = [this.oldTypedefs.get(name), this.newTypedefs.get(name)];
    if (!old || !now) return true;
    const messages =
      this.typedefFindings.get(name) ?? this.untraced(old.type, now.type, module).map((found) => found.message);
    this.typedefFindings.set(name, messages);
    return messages.includes(message);
  }

  private members(old: readonly TypeSpec[], now: readonly TypeSpec[], module: string): TypeFinding[] {
    const linesUp = old.length === now.length && old.every(({ kind }, index) => kind === now[index]?.kind);
    if (linesUp) return old.flatMap((member, index) => this.traced(member, now[index] ?? member, module));
    return this.regrouped(old.flatMap(memberTypes), now.flatMap(memberTypes), module);
  }

  /** A value takes the first member that fits, so a new member is safe only after all the old ones. */
  private regrouped(old: readonly TypeSpec[], now: readonly TypeSpec[], module: string): TypeFinding[] {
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
