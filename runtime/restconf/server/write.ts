// Answers a PUT, POST, PATCH or DELETE.
import type { JsonObject } from "../../yang/data.js";
import { type DataPath, parseRelativePath } from "../../yang/paths.js";
import { answer, requireAnswerType, serialize } from "./answer.js";
import type { WriteRequest } from "./change.js";
import { find } from "./data/find.js";
import type { Datastore, PreparedWrite, WriteWarnings } from "./datastore.js";
import { entityTag, isConditional, requireMatch, requireNoMatch, tagsOf, versionOf } from "./entity-tags.js";
import { refusalOf } from "./errors.js";
import type { Encoding } from "./http/media-types.js";
import type { HttpHeaders, HttpRequest, HttpResponse } from "./http/messages.js";
import { type Target, urlOf } from "./target.js";
import { patchStatus } from "./yang-patch.js";

const STATUSES = {
  rfc8040: { posted: 201, created: 201, changed: 204 },
  draft: { posted: 204, created: 201, changed: 200 },
} as const;

/** Clients and proxies commonly take 8 KiB of headers. */
const LONGEST_WARNINGS_HEADER = 6000;

interface Write {
  readonly datastore: Datastore;
  readonly request: HttpRequest;
  readonly target: Target;
  readonly body?: WriteRequest["body"];
}

interface Outcome {
  /** Whether the target of a PUT was there before. */
  readonly existed: boolean;
  readonly headers: HttpHeaders;
}

export async function writeData(write: Write): Promise<HttpResponse> {
  const { datastore, request, target, body } = write;
  const { method, url } = request;
  if (body?.type.isYangPatch) return yangPatch(write);
  const prepared = await datastore.prepare({ method, url, body }, target);
  const { created } = prepared.summary;
  const path = created === undefined ? target.path : parseRelativePath(datastore.model, target.path, created);
  const { existed, headers } = await commit(write, prepared, path, body?.type.encoding);
  const statuses = STATUSES[target.style];
  if (method !== "POST") return { status: method === "PUT" && !existed ? statuses.created : statuses.changed, headers };
  return { status: statuses.posted, headers: { location: urlOf(path, request, target), ...headers } };
}

async function yangPatch(write: Write): Promise<HttpResponse> {
  const { datastore, request, target, body } = write;
  const { name, encoding } = requireAnswerType(request);
  const prepared = await datastore.prepare({ method: request.method, url: request.url, body }, target);
  const { root } = datastore.model;
  const { patchId = "" } = prepared.summary;
  try {
    const { headers } = await commit(write, prepared, target.path, encoding);
    return answer(200, name, serialize(root, patchStatus(patchId), encoding), headers);
  } catch (error) {
    const refusal = refusalOf(error);
    if (!refusal) throw error;
    return answer(refusal.status, name, serialize(root, patchStatus(patchId, refusal), encoding));
  }
}

/** Makes the change if the request's conditions hold. The entity tag is that of the data at `result`. */
async function commit(write: Write, prepared: PreparedWrite, result: DataPath, encoding?: Encoding): Promise<Outcome> {
  const { request, target } = write;
  let existed = false;
  let tags: readonly string[] | undefined;
  let version: string | undefined;
  const before = (config: JsonObject): void => {
    const value = find(config, target.path);
    existed = value !== undefined;
    if (isConditional(request)) tags = tagsOf(value);
  };
  const warnings = await prepared.commit({
    before: request.method === "PUT" || isConditional(request) ? before : undefined,
    after(config): void {
      // Conditions come last: HTTP wants any other error where the request would get it without them.
      requireMatch(request, tags);
      requireNoMatch(request, tags);
      version = versionOf(find(config, result));
    },
  });
  const tag: HttpHeaders = version === undefined || !encoding ? {} : { etag: entityTag(version, encoding) };
  return { existed, headers: { ...tag, ...warningsHeader(warnings) } };
}

/** RESTCONF has no place for warnings in the body of a response, so they travel in a header, as JSON in ASCII. */
function warningsHeader({ warnings, omitted }: WriteWarnings): HttpHeaders {
  if (warnings.length + omitted === 0) return {};
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const text = JSON.stringify({ warnings, omitted }).replace(/[^ -~]/g, escape);
  if (text.length <= LONGEST_WARNINGS_HEADER) return { "yangcast-warnings": text };
  return warningsHeader({ warnings: warnings.slice(0, -1), omitted: omitted + 1 });
}
