import { isObject, StandIn, setMember } from "./values.js";

/** A member that one object has more than once. */
export class Repeated extends StandIn {
  /** Where each later one starts. */
  readonly offsets: number[] = [];

  constructor(
    readonly member: string,
    readonly first: unknown,
  ) {
    super();
  }
}

/** A long array whose entries are parsed a batch at a time, each time they are asked for. */
export class LazyArray extends StandIn implements Iterable<unknown> {
  constructor(
    readonly batches: readonly (() => readonly unknown[])[],
    readonly length: number,
  ) {
    super();
  }

  *[Symbol.iterator](): Iterator<unknown> {
    for (const batch of this.batches) yield* batch();
  }
}

/** Content that has no schema, with its lazy arrays parsed and its repeated members handed to `onRepeated`. */
export function resolveStandIns(value: unknown, onRepeated: (repeated: Repeated) => unknown): unknown {
  const resolve = (inner: unknown): unknown => resolveStandIns(inner, onRepeated);
  if (value instanceof Repeated) return resolve(onRepeated(value));
  if (value instanceof LazyArray) return Array.from(value, resolve);
  if (!Array.isArray(value) && !isObject(value)) return value;
  // An unchanged value keeps its identity, by which content read from XML is known.
  let result = value;
  for (const [key, inner] of Object.entries(value)) {
    const resolved = resolve(inner);
    if (resolved === inner) continue;
    if (result === value) result = Array.isArray(value) ? [...value] : { ...value };
    setMember(result as Record<string, unknown>, key, resolved);
  }
  return result;
}

/** The children of an XML element that are not its node's own data, kept under the member `GUESTS` until they are checked. */
export abstract class Guests extends StandIn {}

export const GUESTS = "#guests";
