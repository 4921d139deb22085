// Checks a builder's arguments, for callers that the compiler does not check and for values that it cannot.
import { isMulticast } from "../../bgp/octets/address.js";
import { nearest, quote } from "../../yang/text.js";
import { canonicalAddress } from "./addresses.js";

/** What an argument must be, and its value in canonical form if it is that. */
export interface Kind<Value> {
  readonly expected: string;
  parse(given: unknown): Value | undefined;
}

export function textKind<Value>(expected: string, parse: (text: string) => Value | undefined): Kind<Value> {
  return { expected, parse: (given) => (typeof given === "string" ? parse(given) : undefined) };
}

export function integerUpTo(largest: number): Kind<number> {
  return {
    expected: `a whole number from 0 to ${largest}`,
    parse: (given) =>
      typeof given === "number" && Number.isInteger(given) && given >= 0 && given <= largest ? given : undefined,
  };
}

export const TEXT: Kind<string> = textKind("text", (text) => text);
export const ADDRESS: Kind<string> = textKind("an IP address", canonicalAddress);
export const HEX: Kind<string> = textKind("octets in hex, such as 00:00:00:07", (text) =>
  /^(?:[0-9a-f]{2}(?::[0-9a-f]{2})*)?$/i.test(text) ? text.toLowerCase() : undefined,
);
export const BOOLEAN: Kind<boolean> = {
  expected: "true or false",
  parse: (given) => (typeof given === "boolean" ? given : undefined),
};
export const OBJECT: Kind<object> = {
  expected: "an object",
  parse: (given) => (typeof given === "object" && given !== null && !Array.isArray(given) ? given : undefined),
};

export function checked<Value>(caller: string, name: string, given: unknown, kind: Kind<Value>): Value {
  const value = kind.parse(given);
  if (value !== undefined) return value;
  throw new RangeError(`${caller}: ${name} must be ${kind.expected}, not ${describe(given)}`);
}

function describe(given: unknown): string {
  if (typeof given === "string") return quote(given);
  if (Array.isArray(given)) return "a list";
  if (typeof given === "function") return "a function";
  return typeof given === "object" && given !== null ? "an object" : String(given);
}

/** The options of one call. Each must be asked for during `read`, so that a misspelt one is never ignored. */
export class Arguments {
  private readonly given: Readonly<Record<string, unknown>>;
  private readonly known = new Set<string>();

  constructor(
    private readonly caller: string,
    given: unknown,
    /** Where these options are in the caller's, such as `tunnel.`. */
    private readonly place: string = "",
    private readonly parent?: Arguments,
  ) {
    this.given = checked(caller, place.slice(0, -1) || "the argument", given, OBJECT) as Record<string, unknown>;
  }

  has(name: string): boolean {
    return this.raw(name) !== undefined;
  }

  raw(name: string): unknown {
    this.known.add(name);
    return this.given[name];
  }

  optional<Value>(name: string, kind: Kind<Value>): Value | undefined {
    return this.has(name) ? checked(this.caller, this.place + name, this.given[name], kind) : undefined;
  }

  required<Value>(name: string, kind: Kind<Value>): Value {
    return this.optional(name, kind) ?? this.missing(name, kind.expected);
  }

  missing(name: string, expected: string): never {
    const unread = Object.keys(this.given).filter((each) => !this.known.has(each));
    const near = nearest(name, unread);
    return this.fail(name, `is missing: give ${expected}${near ? ` (is ${quote(near)} meant for it?)` : ""}`);
  }

  list<Value>(name: string, kind: Kind<Value>): Value[] | undefined {
    const items = this.raw(name);
    if (items === undefined) return undefined;
    if (!Array.isArray(items)) this.fail(name, `must be a list, not ${describe(items)}`);
    return items.map((item, index) => checked(this.caller, `${this.place}${name}[${index}]`, item, kind));
  }

  /** Reads options that are nested in these. */
  within<Value>(name: string, given: unknown, read: (options: Arguments) => Value): Value {
    return this.nested(`${name}.`, given).read(read);
  }

  nested(place: string, given: unknown): Arguments {
    return new Arguments(this.caller, given, this.place + place, this);
  }

  read<Value>(read: (options: Arguments) => Value): Value {
    const value = read(this);
    for (const [name, given] of Object.entries(this.given)) {
      if (given === undefined || name === "lenient" || this.known.has(name)) continue;
      const near = nearest(name, this.known);
      this.fail(quote(name), `is not an option${near ? `; did you mean ${near}?` : ""}`);
    }
    return value;
  }

  /** Names the fields of a summary that a builder has no use for. */
  ignore(...names: string[]): void {
    for (const name of names) this.known.add(name);
  }

  group(name: string): string {
    const group = this.required(name, ADDRESS);
    if (!isMulticast(group)) this.rejectedByRouters(name, `must be a multicast address, not ${quote(group)}`);
    return group;
  }

  /** Fails for a value that has an encoding, unless the caller asked for leniency. */
  rejectedByRouters(name: string, reason: string): void {
    if (!this.isLenient()) this.fail(name, `${reason} (routers reject that; lenient: true builds it anyway)`);
  }

  fail(name: string, reason: string): never {
    throw new RangeError(`${this.caller}: ${this.place}${name} ${reason}`);
  }

  private isLenient(): boolean {
    return this.optional("lenient", BOOLEAN) ?? this.parent?.isLenient() ?? false;
  }
}
