// The edits of a YANG Patch: those that a caller wrote, and those that `sync` works out.
import { type Change, diff, type PatchEdit } from "../../compare/index.js";
import { isObject, type JsonObject } from "../../yang/data.js";
import { type DataPath, parseRelativePath } from "../../yang/paths.js";
import type { Model } from "../../yang/schema.js";
import { alternatives, quote } from "../../yang/text.js";
import { checkedValues, type EditValue } from "./edit-values.js";
import { checkedDocument, isWholeList, payloadOf, refusal } from "./payload.js";
import type { Warn } from "./warnings.js";

/** A `PatchEdit` that may leave its id out. */
export type Edit = Omit<PatchEdit, "edit-id"> & { readonly "edit-id"?: string };

interface LocatedEdit {
  readonly edit: PatchEdit;
  readonly content?: EditValue;
}

const WITH_VALUE = ["create", "insert", "merge", "replace"];
const OPERATIONS = [...WITH_VALUE, "delete", "move", "remove"];

export function checkedEdits(model: Model, base: DataPath, edits: readonly Edit[], warn: Warn): PatchEdit[] {
  if (!isListOfObjects(edits))
    throw refusal(base, "the edits must be a list, each an object with an operation and a target");
  const ids = new Set<string>();
  const lineages = edits.map(({ target }) => lineageOf(String(target)));
  const isAmended = amendedTargets(edits, lineages);
  const located = edits.map(({ "edit-id": given, operation, target, where, point, value }, index): LocatedEdit => {
    const id = given ?? String(index + 1);
    const fail = (path: DataPath, reason: string): never => {
      throw refusal(path, `edit ${quote(id)} ${reason}`);
    };
    if (ids.has(id)) fail(base, "has the id of an earlier edit");
    ids.add(id);
    if (!OPERATIONS.includes(operation)) fail(base, `needs an operation: ${alternatives(OPERATIONS)}`);
    if (typeof target !== "string") fail(base, 'needs a target, such as "/"');
    const path = parseRelativePath(model, base, target);
    if (path.length === 0) fail(path, "cannot have the whole datastore as its target");
    if (!path.at(-1)!.node.config) fail(path, "cannot change state data");
    if (point !== undefined) parseRelativePath(model, base, point);
    if (WITH_VALUE.includes(operation) !== (value !== undefined)) {
      fail(path, `${value === undefined ? "needs a" : "takes no"} value for ${operation}`);
    }
    // OpenDaylight misreads numbers and booleans in a value that comes before its target.
    const edit = { "edit-id": id, operation, target, where, point };
    if (value === undefined) return { edit };
    if (!isObject(value)) {
      fail(path, `needs a value that names its target, as in { ${quote(path.at(-1)!.node.qualifiedName)}: ... }`);
    }
    const lineage = lineages[index]!;
    // Where other edits add to this value, only the server can tell whether mandatory nodes are missing.
    const method = isAmended(lineage) ? "PATCH" : "PUT";
    return { edit, content: { path, parent: lineage.at(-2) ?? "", method, value } };
  });
  const values = checkedValues(
    model,
    located.flatMap(({ content }) => content ?? []),
    warn,
  );
  return located.map(({ edit, content }) => (content ? { ...edit, value: values.get(content) } : edit));
}

function isListOfObjects(given: unknown): boolean {
  return Array.isArray(given) && given.every(isObject);
}

/** The targets from the patch's own resource down to this one. */
function lineageOf(target: string): string[] {
  const lineage = [""];
  for (const step of target.split("/")) if (step) lineage.push(`${lineage.at(-1)}/${step}`);
  return lineage;
}

/** Tells whether any edit goes below a target, or any merge could reach it. */
function amendedTargets(edits: readonly Edit[], lineages: readonly string[][]): (lineage: string[]) => boolean {
  const ancestors = new Set(lineages.flatMap((lineage) => lineage.slice(0, -1)));
  const merged = new Set(lineages.filter((_, index) => edits[index]!.operation === "merge").map((each) => each.at(-1)));
  return (lineage) => ancestors.has(lineage.at(-1)!) || lineage.some((each) => merged.has(each));
}

/** Checks the wanted value at once, and gives the function that compares the current one with it. */
export function changesTo(model: Model, path: DataPath, value: unknown, warn: Warn): (current: unknown) => Change[] {
  const last = path.at(-1);
  if (last && !last.node.config) throw refusal(path, "state data cannot be written");
  // A variable that was never set must not empty the configuration.
  if (value === undefined) throw refusal(path, "the value is undefined; to remove what is there, use delete");
  const membersOf = (given: unknown): JsonObject => {
    if (given === undefined) return {};
    return last ? { [last.node.member]: last.keys ? [given] : given } : (given as JsonObject);
  };
  // No request can have a whole list as its target, so that is checked without a method.
  const method = isWholeList(path) ? undefined : "PUT";
  const isEmptyList = !method && Array.isArray(value) && value.length === 0;
  const wanted = isEmptyList ? {} : checkedDocument({ model, path, method, warn }, payloadOf(path, value)).members;
  const place = { parent: path.slice(0, -1), node: last?.node.parent ?? model.root };
  return (current) => diff({ ...place, members: membersOf(current) }, wanted, { keepContainers: true });
}
