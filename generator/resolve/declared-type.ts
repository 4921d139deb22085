// A type as written. A leafref in it is open: it has no target until a leaf uses the type.
import type { TypeSpec } from "../../runtime/yang/schema.js";
import { MAX_UNION_MEMBERS } from "../limits.js";
import { fail } from "../model-error.js";
import type { Statement } from "../parse/statement.js";
import type { NamedValues } from "./named-values.js";

export interface OpenLeafref {
  readonly kind: "open-leafref";
  readonly typedefs?: readonly string[];
  readonly path: Statement;
  readonly requireInstance: boolean;
}

export interface OpenUnion {
  readonly kind: "open-union";
  readonly typedefs?: readonly string[];
  readonly members: readonly Shape[];
}

export type Shape = TypeSpec | OpenLeafref | OpenUnion;

export interface DeclaredType {
  readonly shape: Shape;
  /** From the nearest typedef that has one. */
  readonly default?: Statement;
  readonly units?: string;
  readonly namedValues?: NamedValues;
}

export function isClosed(shape: Shape): shape is TypeSpec {
  return shape.kind !== "open-leafref" && shape.kind !== "open-union";
}

export function openLeafrefs(shape: Shape): readonly OpenLeafref[] {
  if (shape.kind === "open-union") return shape.members.flatMap(openLeafrefs);
  return shape.kind === "open-leafref" ? [shape] : [];
}

/** Unions of unions can double at each step, and whoever reads the type walks every member. */
export function checkUnionSize(union: Shape, place: Statement): void {
  const pending = [union];
  for (const shape of pending) {
    const inner = "members" in shape ? shape.members : shape.kind === "leafref" ? [shape.target] : [];
    if (pending.length + inner.length > MAX_UNION_MEMBERS) {
      fail(place, `this union expands to more than the limit of ${MAX_UNION_MEMBERS} types`);
    }
    pending.push(...inner);
  }
}
