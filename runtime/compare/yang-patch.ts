// Changes in the form of RFC 8072.
import type { JsonObject } from "../yang/data.js";
import { type DataPath, formatPath, formatUrlPath, type PathStep } from "../yang/paths.js";
import { isNonPresence, keyText, refuse } from "./content.js";
import type { Change } from "./diff.js";

/** An entry of a YANG Patch's `edit` list, as RFC 7951 JSON. */
export interface PatchEdit {
  readonly "edit-id": string;
  readonly operation: "create" | "delete" | "insert" | "merge" | "move" | "replace" | "remove";
  /** An RFC 8040 path, relative to the resource that is patched. */
  readonly target: string;
  readonly where?: "first" | "last" | "before" | "after";
  readonly point?: string;
  /** The target under its qualified name; a list entry is in an array. */
  readonly value?: JsonObject;
}

/** The edits of a YANG Patch for the resource at `base`, inside which every change must lie. */
export function patchEdits(changes: readonly Change[], base: DataPath): PatchEdit[] {
  return changes.map(({ operation, path, value, where, point }, index) => {
    const { node, keys } = path.at(-1)!;
    return {
      "edit-id": String(index + 1),
      // Whether an empty non-presence container exists is up to the server, and "create" fails if it does.
      operation: operation === "create" && isNonPresence(node) ? "merge" : operation,
      target: relativeTarget(path, base),
      ...(where && { where }),
      ...(point && { point: relativeTarget(point, base) }),
      ...(value !== undefined && { value: { [node.qualifiedName]: keys ? [value] : value } }),
    };
  });
}

/** The whole body of the request, as RFC 7951 JSON. */
export function yangPatch(edits: readonly PatchEdit[], patchId: string = "patch"): JsonObject {
  return { "ietf-yang-patch:yang-patch": { "patch-id": patchId, ...(edits.length > 0 && { edit: edits }) } };
}

function relativeTarget(path: DataPath, base: DataPath): string {
  if (!base.every((step, index) => isSameStep(step, path[index]))) {
    refuse(path, "invalid-value", `a patch of ${formatPath(base)} cannot change this node, which is outside it`);
  }
  return formatUrlPath(path.slice(base.length), "rfc8040") || "/";
}

function isSameStep(step: PathStep, other: PathStep | undefined): boolean {
  if (step === other) return true;
  const textOf = ({ node, keys }: PathStep): string | undefined => keys && keyText(node, keys);
  return step.node === other?.node && textOf(step) === textOf(other);
}
