// Validates the values of a YANG Patch's edits, and gives them in standard form.
import { isObject, type JsonObject } from "../../yang/data.js";
import { type DataPath, entryKey, keyOf } from "../../yang/paths.js";
import { type Document, writeJson } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { checkedDocument, checkPayload, payloadOf, valueIn } from "./payload.js";
import type { Warn } from "./warnings.js";

export interface EditValue {
  readonly path: DataPath;
  /** The target without its last step. */
  readonly parent: string;
  /** PUT for a value that must be complete. */
  readonly method: "PUT" | "PATCH";
  readonly value: JsonObject;
}

/** Enough to spread the cost of starting a check, and too few to reach its limit on warnings in ordinary use. */
const LARGEST_BATCH = 250;

export function checkedValues(model: Model, values: readonly EditValue[], warn: Warn): Map<EditValue, JsonObject> {
  const checked = new Map<EditValue, JsonObject>();
  for (const batch of batchesOf(values)) {
    const together = batch.length > 1 ? checkedAsList(model, batch, warn) : undefined;
    batch.forEach((each, index) => {
      checked.set(each, together?.[index] ?? plainJson(checkedDocument({ ...each, model, warn }, each.value)));
    });
  }
  return checked;
}

/** Complete entries of one list share a batch, and any other value has its own. */
function batchesOf(values: readonly EditValue[]): EditValue[][] {
  const batches: EditValue[][] = [];
  const open = new Map<string, EditValue[]>();
  for (const each of values) {
    if (!entryIn(each)) {
      batches.push([each]);
      continue;
    }
    const list = `${each.parent}/${each.path.at(-1)!.node.member}`;
    let batch = open.get(list);
    if (!batch || batch.length === LARGEST_BATCH) {
      batch = [];
      open.set(list, batch);
      batches.push(batch);
    }
    batch.push(each);
  }
  return batches;
}

/** The list entry that a value holds, if it holds just that and in standard form. */
function entryIn({ path, method, value }: EditValue): JsonObject | undefined {
  const { node, keys } = path.at(-1)!;
  const entries = value[node.qualifiedName];
  if (method !== "PUT" || !keys || Object.keys(value).length !== 1 || !Array.isArray(entries)) return undefined;
  return entries.length === 1 && isObject(entries[0]) ? entries[0] : undefined;
}

/** Undefined when the entries do not pass as one list. Each is then checked alone, which finds the error, if it is one. */
function checkedAsList(model: Model, batch: readonly EditValue[], warn: Warn): JsonObject[] | undefined {
  const { path } = batch[0]!;
  const { node } = path.at(-1)!;
  const list = [...path.slice(0, -1), { node }];
  const { valid, diagnostics, omitted, document } = checkPayload(
    { model, path: list },
    payloadOf(list, batch.map(entryIn)),
  );
  if (!valid || !document || omitted.warnings > 0) return undefined;
  const entries = valueIn(list, document.members) as JsonObject[];
  const isAtTarget = (each: EditValue, index: number): boolean =>
    entryKey(node, entries[index]!) === keyOf(node, each.path.at(-1)!.keys!);
  if (!batch.every(isAtTarget)) return undefined;
  for (const diagnostic of diagnostics) if (diagnostic.severity === "warning") warn(diagnostic);
  return (plainJson(document)[node.qualifiedName] as JsonObject[]).map((entry) => ({ [node.qualifiedName]: [entry] }));
}

function plainJson({ node, members }: Document): JsonObject {
  return JSON.parse([...writeJson(node, members)].join("")) as JsonObject;
}
