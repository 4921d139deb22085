// RFC 7952 annotations, which JSON keeps in the members "@" and "@name".

import { type BareDiagnostic, errorDiagnostic, NOT_CHECKED } from "../data/diagnostics.js";
import { getMember, isObject, type JsonObject, splitName } from "../data/values.js";
import { jsonScope } from "../path/instance-path.js";
import { writtenMember } from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { Pinpoint } from "../report/report.js";
import type { Model } from "../schema/model.js";
import { absenceNote } from "../schema/notes.js";
import {
  ANCHOR_KEY,
  ANCHOR_VALUE,
  ATTRIBUTE_NAMESPACES,
  INSERT,
  IS_DEFAULT,
  OPERATION,
  PROTOCOL_ANNOTATIONS,
} from "../schema/protocol-annotations.js";
import type { TypeSpec } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import { nearest } from "../text/suggest.js";
import { type Context, isFirst } from "./context.js";
import { checkAnchorKey, checkEditAnnotations } from "./edits.js";
import { checkJsonLeaf } from "./leaves.js";
import { type KnownRoot, resolveMember } from "./members.js";

/** An attribute's name as a payload wrote it. */
export interface WrittenAnnotation {
  readonly written: string;
  readonly name: string;
  /** Undefined where it has none, or an unknown namespace. */
  readonly module: string | undefined;
  /** Only in XML. */
  readonly namespace?: string;
}

/** The type of an annotation. One that has none is reported. */
export function annotationType(
  context: Context,
  at: Location,
  written: WrittenAnnotation,
  pinpoint?: Pinpoint,
): TypeSpec | undefined {
  const { model, options, tolerance, report } = context;
  const { module, name } = written;
  const qualifiedName = `${module}:${name}`;
  const declared = model.spec.annotations?.find((known) => known.module === module && known.name === name)?.type;
  const type = declared ?? (options.saved && PROTOCOL_ANNOTATIONS.get(qualifiedName));
  if (type) return (qualifiedName === ANCHOR_VALUE && at.node.type) || type;
  const meant = options.saved && netconfAttribute(written);
  const isForeign = !meant && !model.implements(module) && !ATTRIBUTE_NAMESPACES.has(module ?? "");
  if (!options.saved || !isForeign || !tolerance.isVendorAttribute(written.namespace ?? module ?? "", name)) {
    report.add(at, meant || unknownAnnotation(model, written), pinpoint);
  } else if (isFirst(context, written.written)) {
    const message = `the attribute ${quote(written.written)} is in no loaded module, so it is not checked and is left out`;
    report.add(at, { severity: "warning", tag: NOT_CHECKED, message }, pinpoint);
  }
  return undefined;
}

/** A server ignores an edit attribute that lacks its namespace, and so merges what was to be deleted. */
function netconfAttribute({ written, name, namespace }: WrittenAnnotation): BareDiagnostic | undefined {
  const meant =
    [OPERATION, INSERT].find((known) => splitName(known)[1] === name) ??
    (namespace === "" ? [ANCHOR_KEY, ANCHOR_VALUE].find((known) => splitName(known)[1] === name) : undefined);
  if (meant === undefined) return undefined;
  if (namespace === undefined)
    return errorDiagnostic("unknown-attribute", `${quote(written)} is not NETCONF's annotation`, {
      value: written,
      suggestion: meant,
    });
  const prefix = meant === OPERATION ? "nc" : "yang";
  const expected = `xmlns:${prefix}="${ATTRIBUTE_NAMESPACES.get(splitName(meant)[0]!)}"`;
  const cause = namespace === "" ? "has no namespace" : `is in the namespace ${quote(namespace)}`;
  const message = `the attribute ${quote(written)} ${cause}, so a server may ignore it; write ${prefix}:${name} and declare ${expected}`;
  return errorDiagnostic("unknown-attribute", message, { value: written, expected });
}

function unknownAnnotation(model: Model, { written, module, name, namespace }: WrittenAnnotation): BareDiagnostic {
  const declared = (model.spec.annotations ?? []).map((known) => `${known.module}:${known.name}`);
  const qualifiedName = module === undefined ? written : `${module}:${name}`;
  const meant = nearest(qualifiedName, [...declared, ...PROTOCOL_ANNOTATIONS.keys()]);
  const details = { value: written, suggestion: meant === qualifiedName ? undefined : meant };
  return errorDiagnostic(
    "unknown-attribute",
    `the model defines no annotation ${quote(written)}${absenceNote(model, module ?? namespace)}`,
    details,
  );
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
  if (name === "") return unlessEmpty(member, checkAnnotations(context, at, value));
  const annotated = getMember(object, name);
  if (annotated === undefined) {
    const message = `${quote(member)} annotates a member that is not there`;
    context.report.add(at, errorDiagnostic("unknown-attribute", message), { name: member });
    return {};
  }
  const child = resolveMember(context, at, name, root);
  return child ? unlessEmpty(`@${child.member}`, checkAnnotations(context, locate(at, child), value, annotated)) : {};
}

function unlessEmpty(member: string, annotations: unknown): JsonObject {
  return isObject(annotations) && Object.keys(annotations).length === 0 ? {} : { [member]: annotations };
}

/** Checks the annotations of the node at `at`: an object, or for a leaf-list an array with one for each entry. */
function checkAnnotations(context: Context, at: Location, value: unknown, annotated?: unknown): unknown {
  if (at.node.kind !== "leaf-list") return checkSet(context, at, value);
  if (Array.isArray(value) && value.length <= ((annotated as { length?: number } | null)?.length ?? 1)) {
    return value.map((set: unknown, index) => {
      const entry: unknown = Array.isArray(annotated) ? annotated[index] : undefined;
      return set === null ? null : checkSet(context, locate(at.parent, at.node, index, entry), set);
    });
  }
  context.report.add(
    at,
    errorDiagnostic("bad-attribute", "a leaf-list's annotations are an array, one object or null an entry"),
  );
  return value;
}

function checkSet(context: Context, at: Location, set: unknown): JsonObject {
  const checked: JsonObject = {};
  if (!isObject(set))
    context.report.add(at, errorDiagnostic("bad-attribute", "annotations are the members of an object"));
  for (const [written, value] of Object.entries(isObject(set) ? set : {})) {
    const type = annotationType(context, at, { written, ...writtenMember(written) });
    if (!type) continue;
    const isKey = written === ANCHOR_KEY && typeof value === "string";
    checked[written] = isKey
      ? checkAnchorKey(context, at, value, jsonScope(context.model, at.node.module))
      : checkJsonLeaf(context, at, type, value);
  }
  if (context.options.saved) checkEditAnnotations(context, at, checked);
  if (checked[IS_DEFAULT] === true && !at.node.type) {
    context.report.add(
      at,
      errorDiagnostic(
        "bad-attribute",
        `only a leaf or a leaf-list can be tagged as a default, not the ${at.node.kind} "${at.node.name}"`,
      ),
    );
  }
  return checked;
}
