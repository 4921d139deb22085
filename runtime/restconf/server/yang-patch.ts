// RFC 8072: several edits that take effect together or not at all.
import { setImmediate as nextTurn } from "node:timers/promises";
import { anyContent, type JsonObject } from "../../yang/data.js";
import { type DataPath, formatUrlPath, parseRelativePath, parseUrl, type UrlStyle } from "../../yang/paths.js";
import type { ReadOptions } from "../../yang/payloads.js";
import type { Model } from "../../yang/schema.js";
import { answer, requireAnswerType, serialize } from "./answer.js";
import { applyEdit, type Edit, type Operation, type Placement } from "./data/edits.js";
import { errorReport, RestconfError, refusalOf } from "./errors.js";
import type { HttpHeaders, HttpResponse } from "./http/messages.js";
import { type Payload, readDocument, valueFor } from "./payload.js";
import { commit, prepare, requirePatchTarget, tagHeader, type Write } from "./write.js";

const PATCH = "ietf-yang-patch:yang-patch";
const STATUS = "ietf-yang-patch:yang-patch-status";
const WITH_VALUE: readonly Operation[] = ["create", "insert", "merge", "replace"];
const EDITS_A_TURN = 200;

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

/** A refusal that one edit is to blame for. */
class EditError extends RestconfError {
  constructor(
    readonly editId: string,
    { status, faults }: RestconfError,
  ) {
    // Positions count from the start of the edit's value, and would mislead.
    super(
      status,
      faults.map((fault) => ({ ...fault, line: undefined })),
    );
  }
}

export async function yangPatch(write: Write, payload: Payload): Promise<HttpResponse> {
  const { datastore, request, target } = write;
  const type = requireAnswerType(request);
  const { "patch-id": id, edit: entries = [] } = readPatch(datastore.model, payload);
  const report = (status: number, outcome: JsonObject, headers?: HttpHeaders): HttpResponse => {
    const members = { [STATUS]: { "patch-id": id, ...outcome } };
    return answer(status, type.name, serialize(datastore.model.root, members, type.encoding), headers);
  };
  try {
    const edits = await readEdits(write, entries);
    await prepare(write, payload, edits.values());
    const outcome = await commit(write, target.path, (draft) => {
      requirePatchTarget(draft, target);
      for (const [entry, edit] of edits) blame(entry, () => applyEdit(draft, edit));
    });
    return report(200, { ok: [null] }, tagHeader(outcome, type.encoding));
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    const errors = errorReport(refusal);
    if (!(refusal instanceof EditError)) return report(refusal.status, { errors });
    return report(refusal.status, { "edit-status": { edit: [{ "edit-id": refusal.editId, errors }] } });
  }
}

function readPatch(model: Model, payload: Payload): Patch {
  const patch = readDocument(model, payload, {}).members[PATCH];
  if (patch) return patch as Patch;
  throw RestconfError.of(400, "malformed-message", `a body of this Content-Type must be one ${PATCH}`);
}

async function readEdits(write: Write, entries: readonly PatchEdit[]): Promise<Map<PatchEdit, Edit>> {
  const edits = new Map<PatchEdit, Edit>();
  for (const entry of entries) {
    const edit = blame(entry, () => readEdit(write, entry));
    if (edits.set(entry, edit).size % EDITS_A_TURN === 0) await nextTurn();
  }
  return edits;
}

function readEdit({ datastore: { model, rules }, target: { path: base, style } }: Write, entry: PatchEdit): Edit {
  const { operation, where = "last", point } = entry;
  const path = locate(model, base, entry.target, style);
  const isPlaced = operation === "insert" || operation === "move";
  const placement = { where, point: point === undefined ? undefined : locate(model, base, point, style) };
  const edit = { operation, path, placement: isPlaced ? placement : undefined };
  if (!WITH_VALUE.includes(operation)) return edit;
  if (entry.value === undefined) throw RestconfError.at(path, 400, "missing-element", `${operation} needs a value`);
  // A later edit may supply what this one lacks, so mandatory nodes are demanded only of the result.
  const options: ReadOptions = { type: "config", target: { path, method: "PATCH" }, rules };
  const { text, encoding } = anyContent(entry.value);
  return { ...edit, value: valueFor(path, readDocument(model, { content: text, encoding }, options)) };
}

/** Under a draft URL, an edit may give keys as segments too. */
function locate(model: Model, base: DataPath, text: string, style: UrlStyle): DataPath {
  if (style === "rfc8040") return parseRelativePath(model, base, text);
  // Unescaped, either mark would cut the path short and name some other node.
  const escaped = text.replace(/^\//, "").replace(/[?#]/g, encodeURIComponent);
  return parseUrl(model, `/restconf/config${formatUrlPath(base, style)}/${escaped}`).path;
}

function blame<Result>(entry: PatchEdit, step: () => Result): Result {
  try {
    return step();
  } catch (error) {
    const refusal = refusalOf(error);
    throw refusal ? new EditError(entry["edit-id"], refusal) : error;
  }
}
