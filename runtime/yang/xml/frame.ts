// An element that the XML reader is inside of.
import type { EditOperation } from "../check/context.js";
import { operationIn } from "../check/edits.js";
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { isObject, type JsonObject } from "../data/values.js";
import type { Location } from "../report/location.js";
import { perNode } from "../schema/per-node.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Joiner } from "../text/joiner.js";
import { quote } from "../text/printable.js";
import type { LeafType } from "../types/contract.js";
import { builtInTypes, leafType } from "../types/leaf-type.js";
import { holdsXPath } from "./xpath-value.js";

/** What the reader needs of a schema node for each of its elements, worked out once. */
export interface ElementPlan {
  readonly node: SchemaNode;
  /** The data children that have been met, by name. Of namesakes in several modules, the last one met. */
  readonly children: Map<string, ElementPlan>;
  /** A bit that no sibling has, or for later siblings one that they share. */
  readonly bit: number;
  readonly content: "members" | "any" | "string" | "xpath" | "value";
  /** For a value that names no modules, and so needs no prefixes to be read. */
  readonly plainType: LeafType | undefined;
}

export const planOf = perNode((node: SchemaNode): ElementPlan => {
  const kinds = node.type ? builtInTypes(node.type).map(({ kind }) => kind) : [];
  const namesModules = kinds.includes("identityref") || kinds.includes("instance-identifier");
  const leafContent = holdsXPath(node) ? "xpath" : kinds.every((kind) => kind === "string") ? "string" : "value";
  return {
    node,
    children: new Map(),
    bit: 1 << Math.min(node.parent?.children.indexOf(node) ?? 0, 29),
    content: node.type ? leafContent : node.kind === "anydata" || node.kind === "anyxml" ? "any" : "members",
    plainType: node.type && leafContent === "value" && !namesModules ? leafType(node.type) : undefined,
  };
});

export interface Frame extends Location {
  readonly parent: Frame | undefined;
  readonly plan: ElementPlan;
  /** The bits of the children so far. */
  seen: number;
  entry: unknown;
  /** Undefined in a leaf. */
  readonly object: JsonObject | undefined;
  text: string;
  /** The text that follows a comment or a CDATA section in a leaf. */
  moreText: Joiner | undefined;
  children: number;
  hasLateKey: boolean;
  /** The names of the children that were reported as unknown. */
  unknown: string[] | undefined;
  annotations: JsonObject | undefined;
}

export function newFrame(
  parent: Frame | undefined,
  plan: ElementPlan,
  index: number,
  object: JsonObject | undefined,
): Frame {
  return {
    parent,
    node: plan.node,
    index,
    plan,
    seen: 0,
    entry: object,
    object,
    text: "",
    moreText: undefined,
    children: 0,
    hasLateKey: false,
    unknown: undefined,
    annotations: undefined,
  };
}

export function withKeysFirst(list: SchemaNode, entry: JsonObject): JsonObject {
  const keys = list.keys.filter(({ member }) => Object.hasOwn(entry, member));
  return { ...Object.fromEntries(keys.map(({ member }) => [member, entry[member]])), ...entry };
}

export function keepAnnotations(
  { node, index }: Frame,
  into: JsonObject,
  value: unknown,
  annotations: JsonObject,
): void {
  const member = `@${node.member}`;
  if (isObject(value) && node.kind !== "anyxml") value["@"] = annotations;
  else if (index < 0) into[member] = annotations;
  else {
    const sets = (into[member] ??= []) as unknown[];
    while (sets.length < index) sets.push(null);
    sets.push(annotations);
  }
}

/** In an edit, the operation of an element: its own, or that of the nearest element around it. */
export function operationAt(frame: Frame | undefined): EditOperation | undefined {
  return frame && (operationIn(frame.annotations) ?? operationAt(frame.parent));
}

export function strayText({ parent, node }: Frame, text: string): BareDiagnostic {
  const place = parent ? `inside "${node.name}", which holds only elements` : "outside the root element";
  const cause = /^(\.{3,}|…)/.test(text) ? "; it stands for something left out, so fill it in or remove it" : "";
  return errorDiagnostic("bad-element", `the text ${quote(text)} is not allowed ${place}${cause}`, {
    value: text.slice(0, 120),
  });
}
