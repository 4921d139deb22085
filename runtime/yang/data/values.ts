import type { Scalar } from "../schema/tables.js";

/** A container or list entry in RFC 7951 form. */
export type JsonObject = Record<string, unknown>;

/** What a reader or the checker puts in a value's place. Its member is no YANG name, so no ajv validator passes it. */
export abstract class StandIn {
  readonly $standIn = true;
}

/** A JSON number kept as written, because a double would lose its fraction or some of its digits. */
export class RawNumber extends StandIn {
  constructor(readonly text: string) {
    super();
  }

  toJSON(): number {
    return Number(this.text);
  }
}

/** A value that was reported as invalid, was skipped, or is a placeholder. Later checks leave it alone. */
export class Unchecked extends StandIn {
  constructor(
    readonly text: string,
    /** What a document holds in its place if the error is waived. Without it, the node is left out. */
    readonly given?: Scalar,
  ) {
    super();
  }
}

/** Stands for a list whose entries were checked one at a time and may have been let go. */
export abstract class StreamedList extends StandIn {}

/** A plain object: not an array, and not a `StandIn`. */
export function isObject(value: unknown): value is JsonObject {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

// `constructor` and `__proto__` are legal YANG names, so members are read and written as own properties only.
export function getMember(object: JsonObject, member: string): unknown {
  return Object.hasOwn(object, member) ? object[member] : undefined;
}

export function setMember(object: JsonObject, member: string, value: unknown): void {
  if (member !== "__proto__") object[member] = value;
  else Object.defineProperty(object, member, { value, enumerable: true, writable: true, configurable: true });
}

/** A list with no entries is the same as no list. */
export function isPresent(value: unknown): boolean {
  return value !== undefined && !(Array.isArray(value) && value.length === 0);
}

export function isScalar(value: unknown): value is Scalar {
  if (Array.isArray(value)) return value.length === 1 && value[0] === null;
  return typeof value === "string" || typeof value === "number" || typeof value === "boolean";
}

export function scalarText(value: Scalar): string {
  return typeof value === "object" ? "" : String(value);
}

/** Splits `module:name` or `prefix:name`. */
export function splitName(text: string): [qualifier: string | undefined, name: string] {
  const colon = text.indexOf(":");
  return colon < 0 ? [undefined, text] : [text.slice(0, colon), text.slice(colon + 1)];
}
