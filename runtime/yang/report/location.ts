import { getMember, isObject, isScalar, Unchecked } from "../data/values.js";
import type { DataPath, PathStep } from "../path/data-path.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";

/** A place in a payload. It is cheap to make, and becomes a path and a position only if something is reported there. */
export interface Location {
  /** Undefined for the payload itself, whose `node` is the parent of its roots. */
  readonly parent: Location | undefined;
  readonly node: SchemaNode;
  /** Which entry of a list or leaf-list; -1 for anything else. */
  readonly index: number;
  /** The entry, for its keys. */
  readonly entry: unknown;
}

export function locate(parent: Location | undefined, node: SchemaNode, index: number = -1, entry?: unknown): Location {
  return { parent, node, index, entry };
}

/** The steps from the payload down to the place. */
export function stepsTo(location: Location): Location[] {
  return location.parent ? [...stepsTo(location.parent), location] : [];
}

export function pathOf(location: Location): DataPath {
  return stepsTo(location).map(pathStep);
}

/** The same place, without the data that it would keep alive. An entry whose keys are still to be read stays. */
export function detached({ parent, node, index, entry }: Location): Location {
  const hasKeys = isObject(entry) && node.keys.every(({ member }) => getMember(entry, member) !== undefined);
  const keys = hasKeys && Object.fromEntries(node.keys.map(({ member }) => [member, entry[member]]));
  return locate(parent && detached(parent), node, index, keys || entry);
}

function pathStep({ node, index, entry }: Location): PathStep {
  if (index < 0) return { node };
  const given = node.kind === "list" ? node.keys.map((key) => keyValue(entry, key)) : [shown(entry)];
  const keys = given.filter((key) => key !== undefined);
  return keys.length > 0 && keys.length === given.length ? { node, keys } : { node, position: index + 1 };
}

function keyValue(entry: unknown, key: SchemaNode): Scalar | undefined {
  return isObject(entry) ? shown(getMember(entry, key.member)) : undefined;
}

const LONGEST_KEY_SHOWN = 1000;

function shown(value: unknown): Scalar | undefined {
  const key = value instanceof Unchecked ? value.text || value.given : value;
  return isScalar(key) && String(key).length <= LONGEST_KEY_SHOWN ? key : undefined;
}
