// XML attributes as RFC 7952 annotations.
import { annotationType } from "../check/annotations.js";
import type { Context } from "../check/context.js";
import { checkAnchorKey } from "../check/edits.js";
import { checkTextLeaf } from "../check/leaves.js";
import { NOT_CHECKED } from "../data/diagnostics.js";
import { type JsonObject, splitName } from "../data/values.js";
import type { Location } from "../report/location.js";
import { ANCHOR_KEY, attributeModule, IS_DEFAULT, ORIGIN } from "../schema/protocol-annotations.js";
import type { TypeSpec } from "../schema/tables.js";
import { quote } from "../text/printable.js";
import type { ValueScope } from "../types/contract.js";
import type { Attribute } from "./scanner.js";

/** RFC 6243 takes its attribute's type from XML Schema. */
const XSD_BOOLEANS = new Map([
  ["1", "true"],
  ["0", "false"],
]);
/** RFC 6241 section 6 gives these no namespace. */
const FILTER_ATTRIBUTES = ["type", "select"];

/** The annotations of the element at `offset`, if it has any. */
export function readAttributes(
  context: Context,
  at: Location,
  attributes: readonly Attribute[],
  scope: ValueScope,
  offset: number,
): JsonObject | undefined {
  const { model, tolerance, report } = context;
  let annotations: JsonObject | undefined;
  for (const { namespace, name, written, value } of attributes) {
    if (tolerance.isEditorHint(namespace, name)) continue;
    if (at.node.qualifiedName === "ietf-netconf:filter" && FILTER_ATTRIBUTES.includes(name)) {
      const message = `the filter's attribute ${quote(`${written}=${value}`)} is not checked and is left out`;
      const isDefault = name === "type" && value === "subtree";
      if (!isDefault) report.add(at, { severity: "info", tag: NOT_CHECKED, message }, { offset });
      continue;
    }
    const module = model.moduleOfNamespace(namespace) ?? attributeModule(namespace);
    const type = annotationType(context, at, { written, name, module, namespace }, { offset });
    const qualifiedName = `${module}:${name}`;
    if (type) (annotations ??= {})[qualifiedName] = readAttribute(context, at, qualifiedName, type, value, scope);
  }
  return annotations;
}

function readAttribute(
  context: Context,
  at: Location,
  name: string,
  type: TypeSpec,
  text: string,
  scope: ValueScope,
): unknown {
  if (name === ANCHOR_KEY) return checkAnchorKey(context, at, text, { ...scope, module: at.node.module });
  if (name === IS_DEFAULT) return checkTextLeaf(context, at, type, XSD_BOOLEANS.get(text) ?? text, scope);
  if (name !== ORIGIN || type.kind === "identityref") return checkTextLeaf(context, at, type, text, scope);
  const [prefix = "", origin] = splitName(text);
  return checkTextLeaf(
    context,
    at,
    type,
    `${attributeModule(scope.namespaceOf?.(prefix) ?? "") ?? prefix}:${origin}`,
    scope,
  );
}
