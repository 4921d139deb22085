// NETCONF edits (RFC 6241 section 7.2; RFC 7950 sections 7.7.9 and 7.8.6).

import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { isObject, isScalar, type JsonObject, scalarText, setMember, splitName, Unchecked } from "../data/values.js";
import type { Location } from "../report/location.js";
import { ANCHOR_KEY, ANCHOR_VALUE, INSERT, OPERATION } from "../schema/protocol-annotations.js";
import { isUserOrdered, type SchemaNode } from "../schema/schema-node.js";
import { quote } from "../text/printable.js";
import { Mismatch, type ValueScope } from "../types/contract.js";
import { parseSteps, predicate } from "../types/instance-identifier.js";
import type { Context, EditOperation } from "./context.js";
import { checkTextLeaf } from "./leaves.js";

const OPERATIONS: readonly EditOperation[] = ["merge", "replace", "create", "delete", "remove"];

/** The operation among a node's annotations, if any. */
export function operationIn(annotations: unknown): EditOperation | undefined {
  return isObject(annotations) ? OPERATIONS.find((operation) => operation === annotations[OPERATION]) : undefined;
}

export function isDeletion(operation: EditOperation | undefined): boolean {
  return operation === "delete" || operation === "remove";
}

/** What is created or replaced is given whole; anything else is not. */
export function setOperation(context: Context, operation: EditOperation): void {
  context.operation = operation;
  context.isPartial = operation !== "create" && operation !== "replace";
}

/** Checks an object under its own operation, or else under the one that it inherits. */
export function underOperation<Result>(context: Context, object: JsonObject, check: () => Result): Result {
  const inherited = context.operation!;
  setOperation(context, operationIn(object["@"]) ?? inherited);
  const result = check();
  setOperation(context, inherited);
  return result;
}

/** A leaf that is deleted needs no value, unless it is a key. */
export function needsNoValue(leaf: SchemaNode, operation: EditOperation | undefined): boolean {
  return (
    isDeletion(operation) && leaf.kind === "leaf" && leaf.type?.kind !== "empty" && !leaf.parent?.keys.includes(leaf)
  );
}

/** Whether a JSON member is such a leaf, and has no value. */
export function isBlankDeletion(context: Context, object: JsonObject, member: string, leaf: SchemaNode): boolean {
  const value = object[member];
  const isBlank = value === null || (isScalar(value) && scalarText(value).trim() === "");
  return isBlank && needsNoValue(leaf, operationIn(object[`@${member}`]) ?? context.operation);
}

/** An object without the children that the edit deletes. `isDeep` does the same inside the others. */
export function withoutDeleted(node: SchemaNode, object: JsonObject, isDeep: boolean): JsonObject {
  const kept: JsonObject = {};
  for (const [member, value] of Object.entries(object)) {
    const child = node.child(member);
    const beside = object[`@${member}`];
    const isKept = (each: unknown, annotations: unknown): boolean =>
      !isDeletion(operationIn(isObject(each) ? each["@"] : annotations));
    const inner = (each: unknown): unknown => (isDeep && isObject(each) ? withoutDeleted(child!, each, true) : each);
    if (!child || node.keys.includes(child)) setMember(kept, member, value);
    else if (child.isRepeated && Array.isArray(value)) {
      setMember(
        kept,
        member,
        value.filter((each, index) => isKept(each, Array.isArray(beside) && beside[index])).map(inner),
      );
    } else if (isKept(value, beside)) setMember(kept, member, inner(value));
  }
  return kept;
}

/** Checks that a node's edit attributes stand in an edit, and fit the node and each other. */
export function checkEditAnnotations(context: Context, at: Location, annotations: JsonObject): void {
  const [first] = [OPERATION, INSERT, ANCHOR_KEY, ANCHOR_VALUE].filter((name) => annotations[name] !== undefined);
  if (first === undefined) return;
  if (!context.operation) context.options.saved?.onMeet?.("edit");
  const error = context.operation
    ? (deletedKey(at.node, annotations, context.operation) ?? misplacedInsert(at.node, annotations))
    : errorDiagnostic(
        "unknown-attribute",
        `the attribute "${splitName(first)[1]}" belongs in a NETCONF edit, and this is read as none`,
      );
  if (error) context.report.add(at, error);
}

function deletedKey(node: SchemaNode, annotations: JsonObject, ofEntry: EditOperation): BareDiagnostic | undefined {
  if (!node.parent?.keys.includes(node) || !isDeletion(operationIn(annotations)) || isDeletion(ofEntry))
    return undefined;
  return errorDiagnostic("bad-attribute", `the key "${node.name}" cannot be deleted; put the operation on its entry`);
}

function misplacedInsert(node: SchemaNode, annotations: JsonObject): BareDiagnostic | undefined {
  const { spec, name } = node;
  const { [INSERT]: where, [ANCHOR_KEY]: key, [ANCHOR_VALUE]: value } = annotations;
  if (where instanceof Unchecked || (where ?? key ?? value) === undefined) return undefined;
  if (!isUserOrdered(node)) {
    return errorDiagnostic(
      "unknown-attribute",
      `"${name}" is no list that is ordered by the user, so its entries cannot be placed`,
    );
  }
  const [anchorName, anchor, other] = spec.kind === "list" ? ["key", key, value] : ["value", value, key];
  if (other !== undefined)
    return errorDiagnostic(
      "unknown-attribute",
      `an entry of a ${spec.kind} is placed by the attribute "${anchorName}"`,
    );
  const needsAnchor = where === "before" || where === "after";
  if (needsAnchor === (anchor !== undefined)) return undefined;
  return needsAnchor
    ? errorDiagnostic("missing-attribute", `insert="${where}" needs the attribute "${anchorName}", to say which entry`)
    : errorDiagnostic("bad-attribute", `the attribute "${anchorName}" needs insert="before" or insert="after"`);
}

/** The attribute `key`: a predicate for each key of the list. It comes back with no prefixes and canonical values. */
export function checkAnchorKey(context: Context, at: Location, text: string, scope: ValueScope): string | Unchecked {
  const { keys } = at.node;
  if (keys.length === 0 || context.options.isPlaceholder?.(text)) return text;
  const steps = parseSteps(`/entry${text.trim()}`);
  const given = steps instanceof Mismatch || steps.length > 1 ? [] : steps[0]!.keys;
  const texts = keys.map((key) => given.find(({ name }) => name === key.name)?.value);
  if (given.length !== keys.length || texts.includes(undefined)) {
    const expected = keys.map(({ name }) => predicate(name, "...")).join("");
    const message = `the attribute "key" is ${quote(text)}; expected ${expected}`;
    context.report.add(at, errorDiagnostic("bad-attribute", message, { value: text, expected }));
    return new Unchecked(text);
  }
  const values = keys.map((key, index) => checkTextLeaf(context, at, key.type!, texts[index]!, scope));
  if (!values.every(isScalar)) return new Unchecked(text);
  return values.map((value, index) => predicate(keys[index]!.name, scalarText(value))).join("");
}
