// RFC 7952 annotations, which JSON keeps in the members "@" and "@name".

import { type BareDiagnostic, fault } from "../data/diagnostics.js";
import { getMember, isObject, type JsonObject } from "../data/values.js";
import { type Location, locate } from "../report/location.js";
import type { Model } from "../schema/model.js";
import type { AnnotationSpec } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";
import type { Context } from "./context.js";
import { checkJsonLeaf } from "./leaves.js";
import { type KnownRoot, resolveMember } from "./members.js";

export function findAnnotation(model: Model, qualifiedName: string): AnnotationSpec | undefined {
  return model.spec.annotations?.find(({ module, name }) => `${module}:${name}` === qualifiedName);
}

export function unknownAnnotation(model: Model, written: string): BareDiagnostic {
  const known = (model.spec.annotations ?? []).map(({ module, name }) => `${module}:${name}`);
  const details = { value: written, suggestion: nearest(written, known) };
  return fault("unknown-attribute", `the model defines no annotation ${quote(written)}`, details);
}

/** Checks the member "@" or "@name" of the object at `at`, and returns it normalised, as an object to merge. */
export function checkAnnotationMember(
  context: Context,
  at: Location,
  object: JsonObject,
  member: string,
  value: unknown,
  root?: KnownRoot,
): JsonObject {
  const name = member.slice(1);
  if (name === "") return { [member]: checkAnnotations(context, at, value) };
  const annotated = getMember(object, name);
  if (annotated === undefined) {
    const message = `${quote(member)} annotates a member that is not there`;
    context.report.add(at, fault("unknown-attribute", message), { name: member });
    return {};
  }
  const child = resolveMember(context, at, name, root);
  return child ? { [`@${child.member}`]: checkAnnotations(context, locate(at, child), value, annotated) } : {};
}

/** Checks the annotations of the node at `at`: an object, or for a leaf-list an array with one for each entry. */
function checkAnnotations(context: Context, at: Location, value: unknown, annotated?: unknown): unknown {
  if (at.node.kind !== "leaf-list") return checkSet(context, at, value);
  if (Array.isArray(value) && value.length <= ((annotated as { length?: number } | null)?.length ?? 1)) {
    return value.map((set: unknown) => (set === null ? null : checkSet(context, at, set)));
  }
  context.report.add(at, fault("bad-attribute", "a leaf-list's annotations are an array, one object or null an entry"));
  return value;
}

function checkSet(context: Context, at: Location, set: unknown): JsonObject {
  const checked: JsonObject = {};
  if (!isObject(set)) context.report.add(at, fault("bad-attribute", "annotations are the members of an object"));
  for (const [name, value] of Object.entries(isObject(set) ? set : {})) {
    const annotation = findAnnotation(context.model, name);
    if (annotation) checked[name] = checkJsonLeaf(context, at, annotation.type, value);
    else context.report.add(at, unknownAnnotation(context.model, name));
  }
  return checked;
}
