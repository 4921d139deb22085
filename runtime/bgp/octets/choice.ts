import type { Write, Writer } from "./writer.js";

export interface Case<Holder> {
  readonly member: string;
  /** The number that stands for this case on the wire. */
  readonly code: number;
  readonly write: Write<Holder>;
}

/** How to write each case of a YANG choice. */
export class Choice<Holder extends object> {
  private readonly cases = new Map<string, Case<Holder>>();

  add<Name extends keyof Holder & string>(member: Name, code: number, write: Write<NonNullable<Holder[Name]>>): this {
    this.cases.set(member, {
      member,
      code,
      write: (writer, holder) => writer.within(member, holder[member] ?? undefined, write),
    });
    return this;
  }

  /** The case that `holder` has. A second one is an error. */
  find(writer: Writer, holder: Holder): Case<Holder> | undefined {
    let chosen: Case<Holder> | undefined;
    for (const member in holder) {
      const found = holder[member] === undefined ? undefined : this.cases.get(member);
      if (found === undefined) continue;
      if (chosen === undefined) chosen = found;
      else writer.fail(`cannot be encoded together with ${chosen.member}`, member);
    }
    return chosen;
  }
}
