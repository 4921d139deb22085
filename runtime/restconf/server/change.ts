// What a PUT, POST, PATCH or DELETE asks for. Nothing here touches a server, so it can run on any thread.
import { getMember, type JsonObject } from "../../yang/data.js";
import { type DataPath, formatUrlPath } from "../../yang/paths.js";
import { absent, applyEdit, type Edit } from "./data/edits.js";
import { find, hasContent, hasNamedEntries, stepTo } from "./data/find.js";
import { TreeDraft } from "./data/tree-draft.js";
import { RestconfError, refusalOf } from "./errors.js";
import type { BodyType } from "./http/media-types.js";
import { type BodySchema, type Payload, payloadOf, readDocument, valueFor } from "./payload.js";
import { readTarget, type Target } from "./target.js";
import { blame, readEdits, readPatch } from "./yang-patch.js";

/** Plain data, so that it can be sent to another thread. */
export interface WriteRequest {
  readonly method: string;
  readonly url: string;
  /** A DELETE has none. */
  readonly body?: { readonly bytes: Uint8Array; readonly type: BodyType };
}

/** What the response needs to know of the body. */
export interface ChangeSummary {
  readonly patchId?: string;
  /** The node that a POST creates, as the RFC 8040 path from its target. */
  readonly created?: string;
}

export interface WriteSchema extends BodySchema {
  /** Whether the configuration implies an entry that it does not list, so that a PATCH can fill it. */
  readonly isImplied?: (config: JsonObject, path: DataPath) => boolean;
}

export interface Change {
  readonly summary: ChangeSummary;
  readonly target: DataPath;
  readonly edits: readonly Edit[];
  /** Gives the edited tree, pausing after each edit. A `LazyList` in it may have become an `EditedList` over it. */
  applyTo(config: JsonObject): Generator<undefined, JsonObject>;
}

interface Reading extends Pick<Change, "summary" | "edits"> {
  /** An error in an edit is reported in a `yang-patch-status`, so it must wait until the summary has been given. */
  readonly refusal?: RestconfError;
}

/** `target` is what the URL names. Another thread must read it again. */
export function readChange(
  schema: WriteSchema,
  request: WriteRequest,
  target: Target = readTarget(schema.model, request),
): Change {
  const { summary, edits, refusal } = readRequest(schema, request, target);
  return {
    summary,
    target: target.path,
    edits,
    *applyTo(config): Generator<undefined, JsonObject> {
      if (refusal) throw refusal;
      const draft = new TreeDraft(schema.model.root, config);
      if (request.method === "PATCH") requireTarget(schema, config, target.path);
      for (const edit of edits) {
        blame(edit.id, () => applyEdit(draft, edit));
        yield;
      }
      return draft.finish();
    },
  };
}

/** PATCH creates no target (RFC 8040, 4.6). A container without presence exists whenever its parent does. */
function requireTarget({ isImplied }: WriteSchema, config: JsonObject, path: DataPath): void {
  const last = path.findLastIndex(({ node }) => node.kind !== "container" || node.isPresence);
  const needed = path.slice(0, last + 1);
  if (find(config, needed) === undefined && !isImplied?.(config, needed)) throw absent(needed, "data-missing");
}

function readRequest(schema: WriteSchema, { method, body }: WriteRequest, target: Target): Reading {
  const { path, query } = target;
  if (!body) return { summary: {}, edits: [{ operation: "delete", path }] };
  const payload = payloadOf(body.bytes, body.type);
  if (body.type.isYangPatch) return readYangPatch(schema, payload, target);
  const document = readDocument(schema, payload, { path, method });
  if (method === "POST") return readCreation(document.members, target);
  const operation = method === "PUT" ? "replace" : "merge";
  return { summary: {}, edits: [{ operation, path, value: valueFor(path, document), placement: query.placement }] };
}

function readYangPatch(schema: WriteSchema, payload: Payload, target: Target): Reading {
  const { "patch-id": patchId, edit: entries = [] } = readPatch(schema, payload);
  try {
    return { summary: { patchId }, edits: readEdits(schema, target, entries) };
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    return { summary: { patchId }, edits: [], refusal };
  }
}

/** The reader has checked that the body of a POST holds no more than one node, or one entry. */
function readCreation(members: JsonObject, { path, node, query: { placement } }: Target): Reading {
  const child = node.children.find(({ member }) => hasContent(getMember(members, member)));
  if (!child) throw RestconfError.at(path, 400, "invalid-value", "the body holds nothing to create");
  const whole = members[child.member];
  const value = hasNamedEntries(child) ? (whole as unknown[])[0] : whole;
  const step = hasNamedEntries(child) ? stepTo(child, value) : { node: child };
  return {
    summary: { created: formatUrlPath([step], "rfc8040") },
    edits: [{ operation: "create", path: [...path, step], value, placement }],
  };
}
