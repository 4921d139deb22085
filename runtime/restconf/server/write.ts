import { getMember } from "../../yang/data.js";
import type { DataPath } from "../../yang/paths.js";
import type { Document } from "../../yang/payloads.js";
import { applyEdit, type Edit, requireExisting } from "./data/edits.js";
import { find, hasContent, hasNamedEntries, stepTo } from "./data/find.js";
import { TreeDraft } from "./data/tree-draft.js";
import type { Datastore } from "./datastore.js";
import { entityTag, isConditional, requireMatch, requireNoMatch, tagsOf, versionOf } from "./entity-tags.js";
import { RestconfError } from "./errors.js";
import type { Encoding } from "./http/media-types.js";
import type { HttpHeaders, HttpRequest, HttpResponse } from "./http/messages.js";
import { type Payload, readDocument, valueFor } from "./payload.js";
import { type Target, urlOf } from "./target.js";

const STATUSES = {
  rfc8040: { posted: 201, created: 201, changed: 204 },
  draft: { posted: 204, created: 201, changed: 200 },
} as const;

/** A smaller body is checked in milliseconds anyway. */
const LARGE_BODY_BYTES = 64 * 1024;

export interface Write {
  readonly datastore: Datastore;
  readonly request: HttpRequest;
  readonly target: Target;
}

interface Outcome {
  /** Whether the target was there before. */
  readonly existed: boolean;
  readonly version: string | undefined;
}

export async function post(write: Write, payload: Payload): Promise<HttpResponse> {
  const { request, target } = write;
  const edit = creation(readBody(write, payload), target);
  await prepare(write, payload, [edit]);
  const outcome = await commit(write, edit.path, (draft) => applyEdit(draft, edit));
  const headers = { location: urlOf(edit.path, request, target), ...tagHeader(outcome, payload.encoding) };
  return { status: STATUSES[target.style].posted, headers };
}

export async function put(write: Write, payload: Payload): Promise<HttpResponse> {
  const { path, style, query } = write.target;
  const value = valueFor(path, readBody(write, payload));
  const edit: Edit = { operation: "replace", path, value, placement: query.placement };
  await prepare(write, payload, [edit]);
  const outcome = await commit(write, path, (draft) => applyEdit(draft, edit));
  const status = outcome.existed ? STATUSES[style].changed : STATUSES[style].created;
  return { status, headers: tagHeader(outcome, payload.encoding) };
}

export async function plainPatch(write: Write, payload: Payload): Promise<HttpResponse> {
  const { path, style } = write.target;
  const edit: Edit = { operation: "merge", path, value: valueFor(path, readBody(write, payload)) };
  await prepare(write, payload, [edit]);
  const outcome = await commit(write, path, (draft) => {
    requirePatchTarget(draft, write.target);
    applyEdit(draft, edit);
  });
  return { status: STATUSES[style].changed, headers: tagHeader(outcome, payload.encoding) };
}

/** PATCH creates no target, but a container without presence has no existence of its own to lack. */
export function requirePatchTarget(draft: TreeDraft, { path, node }: Target): void {
  if (node.kind !== "container" || node.isPresence) requireExisting(draft, path);
}

export async function remove(write: Write): Promise<HttpResponse> {
  const { path, style } = write.target;
  await commit(write, path, (draft) => applyEdit(draft, { operation: "delete", path }));
  return { status: STATUSES[style].changed };
}

export async function prepare({ datastore }: Write, { content }: Payload, edits: Iterable<Edit>): Promise<void> {
  if (content.length < LARGE_BODY_BYTES) return;
  const values = new TreeDraft(datastore.model.root, {});
  for (const { path, value } of edits) if (value !== undefined) values.merge(path, value);
  await datastore.prepare(values.finish());
}

/** Makes a change if the request's conditions hold, and gives the new version of the data at `result`. */
export function commit(write: Write, result: DataPath, change: (draft: TreeDraft) => void): Promise<Outcome> {
  const { datastore, request, target } = write;
  return datastore.transact((transaction) => {
    const config = transaction.config();
    const before = find(config, target.path);
    const draft = new TreeDraft(datastore.model.root, config);
    change(draft);
    // Conditions come second: HTTP wants a 404 or a 409 where the request would get one without them.
    if (isConditional(request)) {
      const tags = tagsOf(before);
      requireMatch(request, tags);
      requireNoMatch(request, tags);
    }
    transaction.save(draft.finish());
    return { existed: before !== undefined, version: versionOf(find(transaction.config(), result)) };
  });
}

export function tagHeader({ version }: Outcome, encoding: Encoding): HttpHeaders {
  return version === undefined ? {} : { etag: entityTag(version, encoding) };
}

function readBody({ datastore: { model, rules }, request, target: { path } }: Write, payload: Payload): Document {
  return readDocument(model, payload, { type: "config", target: { path, method: request.method }, rules });
}

/** The reader has seen to it that the body of a POST holds no more than one node, or one entry. */
function creation({ members }: Document, { path, node, query: { placement } }: Target): Edit {
  const child = node.children.find(({ member }) => hasContent(getMember(members, member)));
  if (!child) throw RestconfError.at(path, 400, "invalid-value", "the body holds nothing to create");
  const whole = members[child.member];
  const value = hasNamedEntries(child) ? (whole as unknown[])[0] : whole;
  const step = hasNamedEntries(child) ? stepTo(child, value) : { node: child };
  return { operation: "create", path: [...path, step], value, placement };
}
