// What a URL and a method demand of a body (RFC 8040 section 4).
import type { Context } from "../check/context.js";
import { type BareDiagnostic, errorDiagnostic } from "../data/diagnostics.js";
import { getMember, isObject, isScalar, type JsonObject, scalarText } from "../data/values.js";
import type { Tolerance } from "../dialect/tolerance.js";
import { comparableText, type DataPath } from "../path/data-path.js";
import { unknownNode, type WrittenNode } from "../path/unknown-node.js";
import { type Location, locate } from "../report/location.js";
import type { Model } from "../schema/model.js";
import { isOperation, type SchemaNode } from "../schema/schema-node.js";
import type { Scalar } from "../schema/tables.js";
import { quote } from "../text/printable.js";

export interface Target {
  readonly path: DataPath;
  /** In upper case. Left out, the body may be the target or a child of it. */
  readonly method?: string | undefined;
}

/** Where a payload's roots go. `root` is undefined when there are none. */
export interface Place {
  readonly parent: DataPath;
  readonly root: SchemaNode | undefined;
}

const WRITES = ["POST", "PUT", "PATCH", "DELETE"];

export function writesData({ path, method = "" }: Target): boolean {
  return WRITES.includes(method) && !isOperation(path.at(-1)?.node);
}

export function placeAtTarget(
  model: Model,
  tolerance: Tolerance,
  target: Target,
  written: WrittenNode,
): Place | BareDiagnostic {
  const { path, method } = target;
  const node = path.at(-1)?.node ?? model.root;
  const refusal = refuseTarget(target, node);
  if (refusal) return refusal;
  const named = (parent: SchemaNode): SchemaNode[] => {
    const isUnplaced = written.module === undefined && Boolean(written.namespace);
    return isUnplaced ? [] : tolerance.childrenNamed(parent, written.module, written.name);
  };
  const isSelf = node.parent !== undefined && named(node.parent).includes(node);
  const child = named(node).find(({ isData, kind }) => isData && !(kind === "output" && method === "POST"));
  if (isOperation(node) && isSelf) return { parent: path, root: node.child("input") };
  const wantsChild = method === "POST" || !node.parent || isOperation(node);
  if (isSelf && !wantsChild) return { parent: path.slice(0, -1), root: node };
  if (child && (wantsChild || method === undefined)) return { parent: path, root: child };

  const root = quote(written.name);
  const details = { value: written.name };
  if (isSelf)
    return errorDiagnostic(
      "bad-element",
      `a POST's body is a child of the URL's "${node.name}", not ${root} itself; use PUT, or POST to its parent`,
      details,
    );
  if (child && method === "GET")
    return errorDiagnostic(
      "bad-element",
      `the root must be "${node.name}" itself, not its child ${root}; wrap it in ${quote(node.qualifiedName)}`,
      details,
    );
  if (child)
    return errorDiagnostic(
      "bad-element",
      `a ${method}'s body is the URL's "${node.name}" itself, not its child ${root}; use POST, or add the child to the URL`,
      details,
    );
  if (isOperation(node) && written.name === "output" && method === "POST")
    return errorDiagnostic("bad-element", `a call of "${node.name}" sends its "input"; "output" is the reply`, details);
  if (wantsChild) return unknownNode(model, node, written);
  if (written.name === node.name) return unknownNode(model, node.parent!, written);
  if (method === undefined)
    return errorDiagnostic("unknown-element", `${root} is neither the URL's "${node.name}" nor a child of it`, details);
  return errorDiagnostic("unknown-element", `the body's root is ${root}, but the URL names "${node.name}"`, {
    ...details,
    expected: node.name,
  });
}

function refuseTarget(target: Target, node: SchemaNode): BareDiagnostic | undefined {
  if (target.method === "DELETE") return errorDiagnostic("invalid-value", "a DELETE takes no body");
  if (!writesData(target)) return undefined;
  if (!node.config) return errorDiagnostic("invalid-value", `"${node.name}" is state data, which cannot be written`);
  if (node.isRepeated && !target.path.at(-1)?.keys && node.keys.length > 0) {
    return errorDiagnostic(
      "missing-attribute",
      `the URL must name one entry of "${node.name}" by its keys, or POST to its parent`,
    );
  }
  return undefined;
}

/** Checks that a body holds just what its URL names. */
export function checkAgainstTarget(
  context: Context,
  at: Location,
  members: JsonObject,
  target: Target,
  place: Place,
): void {
  const { root, parent } = place;
  const isSelf = parent.length < target.path.length;
  if (!root || !(isSelf || target.method === "POST")) return;
  const { report } = context;
  for (const member of Object.keys(members)) {
    const other = at.node.child(member);
    if (other && other !== root)
      report.add(locate(at, other), errorDiagnostic("bad-element", `the body must hold only "${root.name}"`));
  }
  const value = getMember(members, root.member);
  const { isRepeated } = root;
  const keys = isSelf ? target.path.at(-1)?.keys : undefined;
  if (isRepeated && Array.isArray(value) && value.length !== 1 && (keys || !isSelf)) {
    report.add(
      locate(at, root),
      errorDiagnostic("bad-element", `the body must hold one entry of "${root.name}", not ${value.length}`),
    );
  }
  const entry: unknown = isRepeated && Array.isArray(value) ? value[0] : value;
  const entryAt = locate(at, root, isRepeated ? 0 : -1, entry);
  const ownKey = parent.at(-1)?.keys?.[at.node.keys.indexOf(root)];
  if (ownKey !== undefined) checkKey(context, entryAt, entry, ownKey);
  for (const [index, key] of keys?.entries() ?? []) {
    const leaf = root.keys[index];
    if (!leaf) checkKey(context, entryAt, entry, key);
    else if (isObject(entry)) checkKey(context, locate(entryAt, leaf), getMember(entry, leaf.member), key);
  }
}

function checkKey({ options, report }: Context, at: Location, inBody: unknown, inUrl: Scalar): void {
  if (!isScalar(inBody) || options.isPlaceholder?.(scalarText(inUrl))) return;
  const comparable = comparableText(at.node);
  if (comparable(inBody) === comparable(inUrl)) return;
  const [value, expected] = [scalarText(inBody), scalarText(inUrl)];
  const message = `the key "${at.node.name}" is ${quote(value)} in the body but ${quote(expected)} in the URL`;
  report.add(at, errorDiagnostic("invalid-value", message, { value, expected }));
}
