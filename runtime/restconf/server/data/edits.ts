// The operations that the methods of RFC 8040 and the edits of a YANG Patch come down to.
import { type DataPath, formatPath, keyOf } from "../../../yang/paths.js";
import { isUserOrdered, type Scalar } from "../../../yang/schema.js";
import { RestconfError } from "../errors.js";
import { hasNamedEntries, indexOfEntry } from "./find.js";
import type { TreeDraft } from "./tree-draft.js";

export type Operation = "create" | "insert" | "replace" | "merge" | "delete" | "remove" | "move";

/** Where an entry goes in a list that is ordered by the user. */
export interface Placement {
  readonly where: "first" | "last" | "before" | "after";
  /** The entry that "before" and "after" refer to. */
  readonly point?: DataPath | undefined;
}

export interface Edit {
  /** Its `edit-id` in a YANG Patch. */
  readonly id?: string;
  readonly operation: Operation;
  readonly path: DataPath;
  /** What belongs at the path: one entry, where its last step has keys. */
  readonly value?: unknown;
  readonly placement?: Placement | undefined;
}

export function applyEdit(draft: TreeDraft, edit: Edit): void {
  const { operation, path, value, placement } = edit;
  checkTarget(edit);
  if (operation === "delete" || operation === "move") requireExisting(draft, path);
  if (operation === "create" || operation === "insert") create(draft, edit);
  else if (operation === "replace") draft.set(path, value);
  else if (operation === "merge") draft.merge(path, value);
  else if (operation !== "move") draft.remove(path);
  if (placement) place(draft, path, placement);
}

function requireExisting(draft: TreeDraft, path: DataPath): void {
  if (draft.find(path) === undefined) throw absent(path, "data-missing");
}

export function absent(path: DataPath, tag: string): RestconfError {
  return RestconfError.at(path, 404, tag, `there is no ${formatPath(path)}`);
}

function checkTarget({ operation, path, value }: Edit): void {
  const refuse = (message: string): RestconfError => RestconfError.at(path, 400, "invalid-value", message);
  const step = path.at(-1);
  const removes = operation === "delete" || operation === "remove";
  if (!step) return;
  if (!step.node.config) throw refuse("state data cannot be written");
  if (removes && !step.keys && step.node.keys.length > 0) {
    throw refuse("name one entry by its keys, or delete the list's parent");
  }
  const key = path.at(-2)?.keys?.[step.node.parent?.keys.indexOf(step.node) ?? -1];
  if (key !== undefined && (removes || keyOf(step.node, [key]) !== keyOf(step.node, [value as Scalar]))) {
    throw refuse("a key cannot be changed or deleted: delete the entry and create another");
  }
}

function create(draft: TreeDraft, { path, value }: Edit): void {
  const existing = draft.find(path);
  const node = path.at(-1)?.node;
  if (existing === undefined) return draft.set(path, value);
  // No entry of a list without keys can be said to exist already, so a new one is added to the others.
  if (node?.kind === "list" && !hasNamedEntries(node)) return draft.set(path, [existing, value].flat());
  throw RestconfError.at(path, 409, "data-exists", `${formatPath(path)} exists already`);
}

function place(draft: TreeDraft, path: DataPath, placement: Placement): void {
  const { node, keys } = path.at(-1) ?? {};
  if (!node || !keys || !isUserOrdered(node)) {
    throw RestconfError.at(
      path,
      400,
      "invalid-value",
      "only an entry of a list that is ordered-by user has a position",
    );
  }
  const listPath = path.with(-1, { node });
  const entries = [...(draft.find(listPath) as unknown[])];
  const from = indexOfEntry(node, entries, keys);
  const to = gapFor(placement, listPath, entries);
  const [entry] = entries.splice(from, 1);
  draft.set(listPath, entries.toSpliced(to > from ? to - 1 : to, 0, entry));
}

/** How many of the entries come before the place that is meant. */
function gapFor({ where, point }: Placement, listPath: DataPath, entries: readonly unknown[]): number {
  if (where === "first" || where === "last") return where === "first" ? 0 : entries.length;
  const { node, keys } = point?.at(-1) ?? {};
  const isSibling = point && node && formatPath(point.with(-1, { node })) === formatPath(listPath);
  const index = isSibling && keys ? indexOfEntry(node, entries, keys) : -1;
  if (index >= 0) return where === "before" ? index : index + 1;
  const message = `"${where}" needs a point that is an entry of the same list`;
  throw new RestconfError(400, [
    { tag: "bad-attribute", appTag: "missing-instance", path: formatPath(point ?? listPath), message },
  ]);
}
