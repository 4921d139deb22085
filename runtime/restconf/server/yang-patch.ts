// RFC 8072: several edits that take effect together or not at all.
import { anyContent, type JsonObject } from "../../yang/data.js";
import { type DataPath, formatUrlPath, parseRelativePath, parseUrl } from "../../yang/paths.js";
import type { Model } from "../../yang/schema.js";
import type { Edit, Operation, Placement } from "./data/edits.js";
import { errorReport, RestconfError, refusalOf } from "./errors.js";
import { type BodySchema, type Payload, readDocument, valueFor } from "./payload.js";
import type { Target } from "./target.js";

const PATCH = "ietf-yang-patch:yang-patch";
const WITH_VALUE: readonly Operation[] = ["create", "insert", "merge", "replace"];

export interface PatchEdit {
  readonly "edit-id": string;
  readonly operation: Operation;
  readonly target: string;
  readonly where?: Placement["where"];
  readonly point?: string;
  readonly value?: unknown;
}

interface Patch {
  readonly "patch-id": string;
  readonly edit?: readonly PatchEdit[];
}

export function readPatch(schema: BodySchema, payload: Payload): Patch {
  const patch = readDocument(schema, payload).members[PATCH];
  if (patch) return patch as Patch;
  throw RestconfError.of(400, "malformed-message", `a body of this Content-Type must be one ${PATCH}`);
}

export function readEdits(schema: BodySchema, target: Target, entries: readonly PatchEdit[]): Edit[] {
  return entries.map((entry) => blame(entry["edit-id"], () => readEdit(schema, target, entry)));
}

function readEdit(schema: BodySchema, target: Target, entry: PatchEdit): Edit {
  const { "edit-id": id, operation, where = "last", point } = entry;
  const path = locate(schema.model, target, entry.target);
  if (path.length === 0) {
    const message = "the target of an edit cannot be the datastore itself (RFC 8072, 2.4): name a node in it";
    throw RestconfError.of(400, "invalid-value", message);
  }
  const isPlaced = operation === "insert" || operation === "move";
  const placement = { where, point: point === undefined ? undefined : locate(schema.model, target, point) };
  const edit = { id, operation, path, placement: isPlaced ? placement : undefined };
  if (!WITH_VALUE.includes(operation)) return edit;
  if (entry.value === undefined) throw RestconfError.at(path, 400, "missing-element", `${operation} needs a value`);
  const { text, encoding } = anyContent(entry.value);
  // As a PATCH: a later edit may supply what this one lacks, so mandatory nodes are demanded only of the result.
  const document = readDocument(schema, { content: text, encoding }, { path, method: "PATCH" });
  return { ...edit, value: valueFor(path, document) };
}

/** Under a draft URL, an edit may give keys as segments too. */
function locate(model: Model, { path: base, style }: Target, text: string): DataPath {
  if (style === "rfc8040") return parseRelativePath(model, base, text);
  // Unescaped, either mark would cut the path short and name some other node.
  const escaped = text.replace(/^\//, "").replace(/[?#]/g, encodeURIComponent);
  return parseUrl(model, `/restconf/config${formatUrlPath(base, style)}/${escaped}`).path;
}

/** Marks a refusal by `step` as that of an edit, if the edit is one of a YANG Patch. */
export function blame<Result>(editId: string | undefined, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal || editId === undefined) throw error;
    // Positions count from the start of the edit's value, and would mislead.
    const entries = refusal.errors.map((entry) => ({ ...entry, line: undefined }));
    throw new RestconfError(refusal.status, entries, { editId });
  }
}

/** The members of the response to a patch. */
export function patchStatus(patchId: string, refusal?: RestconfError): JsonObject {
  return { "ietf-yang-patch:yang-patch-status": { "patch-id": patchId, ...outcomeOf(refusal) } };
}

function outcomeOf(refusal: RestconfError | undefined): JsonObject {
  if (!refusal) return { ok: [null] };
  const errors = errorReport(refusal);
  const { editId } = refusal.details;
  return editId === undefined ? { errors } : { "edit-status": { edit: [{ "edit-id": editId, errors }] } };
}
