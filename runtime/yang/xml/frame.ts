// An element that the XML reader is inside of.
import type { EditOperation } from "../check/context.js";
import { operationIn } from "../check/edits.js";
import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { isObject, type JsonObject } from "../data/values.js";
import type { Location } from "../report/location.js";
import type { SchemaNode } from "../schema/schema-node.js";
import type { Joiner } from "../text/joiner.js";
import { quote } from "../text/printable.js";

export interface Frame extends Location {
  readonly parent: Frame | undefined;
  entry: unknown;
  /** Undefined in a leaf. */
  readonly object: JsonObject | undefined;
  text: string;
  /** The text that follows a comment or a CDATA section in a leaf. */
  moreText: Joiner | undefined;
  children: number;
  hasLateKey: boolean;
  annotations: JsonObject | undefined;
}

export function newFrame(
  parent: Frame | undefined,
  node: SchemaNode,
  index: number,
  object: JsonObject | undefined,
): Frame {
  return {
    parent,
    node,
    index,
    entry: object,
    object,
    text: "",
    moreText: undefined,
    children: 0,
    hasLateKey: false,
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
  return fault("bad-element", `the text ${quote(text)} is not allowed ${place}${cause}`, { value: text.slice(0, 120) });
}
