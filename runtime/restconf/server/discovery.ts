// What a client reads to learn about the server: the API root, the modules, the capabilities and the streams.
import { createHash } from "node:crypto";
import { isObject, type JsonObject } from "../../yang/data.js";
import type { Model, ModuleSpec } from "../../yang/schema.js";
import { alternatives, quote } from "../../yang/text.js";
import { answer, RESTCONF_NAMESPACE, requireAnswerType } from "./answer.js";
import type { EventFeed } from "./event-stream.js";
import type { Encoding } from "./http/media-types.js";
import type { HttpRequest, HttpResponse } from "./http/messages.js";
import { badQuery, readDepth } from "./query.js";

export const API_ROOTS = ["/restconf", "/rests"] as const;

const [API_ROOT] = API_ROOTS;
const LIBRARY = "ietf-yang-library";
const MODULE_SET = "all";
const CAPABILITIES = ["defaults:1.0?basic-mode=explicit", "depth:1.0", "fields:1.0", "yang-patch:1.0"];

export const HOST_META = `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="${API_ROOT}"/></XRD>`;
export const HOST_META_JSON = JSON.stringify({ links: [{ rel: "restconf", href: API_ROOT }] });

export function modulePath({ name }: ModuleSpec): string {
  return `/modules/${name}`;
}

export function streamPath({ name }: EventFeed, encoding: Encoding): string {
  return `/streams/${name}/${encoding}`;
}

/** The API root, or one of its two children that hold no data. The model has no operations to list. */
export function apiResource(
  model: Model,
  name: "restconf" | "operations" | "yang-library-version",
  request: HttpRequest,
  query: URLSearchParams,
): HttpResponse {
  const type = requireAnswerType(request);
  const root = { data: {}, operations: {}, "yang-library-version": model.modules.get(LIBRARY)?.revision ?? "" };
  const value = name === "restconf" ? selectChildren(root, query) : root[name];
  const text =
    type.encoding === "json"
      ? JSON.stringify({ [`ietf-restconf:${name}`]: value })
      : `<${name} xmlns="${RESTCONF_NAMESPACE}">${xmlContent(value)}</${name}>`;
  return answer(200, type.name, [text]);
}

/** The root's children show nothing of what is in them, so `fields` can only name some (RFC 8040, 4.8.2 and 4.8.3). */
function selectChildren(root: JsonObject, query: URLSearchParams): JsonObject {
  const depth = readDepth(query);
  const names = Object.keys(root);
  const fields = query.get("fields")?.split(";");
  const wanted = fields?.map((field) => field.replace(/^ietf-restconf:/, "")) ?? (depth > 1 ? names : []);
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) throw badQuery(`fields names ${quote(unknown)}; here it can be ${alternatives(names)}`);
  return Object.fromEntries(Object.entries(root).filter(([name]) => wanted.includes(name)));
}

function xmlContent(value: unknown): string {
  if (!isObject(value)) return String(value);
  const element = (name: string, content: string): string => (content ? `<${name}>${content}</${name}>` : `<${name}/>`);
  return Object.entries(value)
    .map(([name, child]) => element(name, xmlContent(child)))
    .join("");
}

/** The state data that describes the server itself, with URLs that work from where the client is. */
export function protocolState(model: Model, feed: EventFeed, origin: string, member: string): JsonObject | undefined {
  const root = origin + API_ROOT;
  if (member === `${LIBRARY}:yang-library`) return yangLibrary(model.spec.modules, root);
  if (member === `${LIBRARY}:modules-state`) return modulesState(model.spec.modules, root);
  if (member === "ietf-restconf-monitoring:restconf-state") return restconfState(feed, root);
  return undefined;
}

function yangLibrary(modules: readonly ModuleSpec[], root: string): JsonObject {
  const entries = (importOnly: boolean): JsonObject[] =>
    modules
      .filter((module) => Boolean(module.importOnly) === importOnly)
      .map((module) => ({ ...describe(module), location: [root + modulePath(module)] }));
  return {
    "module-set": [{ name: MODULE_SET, module: entries(false), "import-only-module": entries(true) }],
    schema: [{ name: MODULE_SET, "module-set": [MODULE_SET] }],
    datastore: ["running", "operational"].map((name) => ({ name: `ietf-datastores:${name}`, schema: MODULE_SET })),
    "content-id": contentId(modules),
  };
}

function modulesState(modules: readonly ModuleSpec[], root: string): JsonObject {
  return {
    "module-set-id": contentId(modules),
    module: modules.map((module) => ({
      ...describe(module),
      schema: root + modulePath(module),
      "conformance-type": module.importOnly ? "import" : "implement",
    })),
  };
}

function describe({ name, revision = "", namespace, features = [], importOnly }: ModuleSpec): JsonObject {
  return { name, revision, namespace, ...(!importOnly && features.length > 0 && { feature: features }) };
}

function contentId(modules: readonly ModuleSpec[]): string {
  return createHash("sha256").update(JSON.stringify(modules)).digest("hex").slice(0, 16);
}

function restconfState(feed: EventFeed, root: string): JsonObject {
  const encodings: Encoding[] = ["json", "xml"];
  const access = encodings.map((encoding) => ({ encoding, location: root + streamPath(feed, encoding) }));
  return {
    capabilities: { capability: CAPABILITIES.map((name) => `urn:ietf:params:restconf:capability:${name}`) },
    streams: { stream: [{ name: feed.name, description: feed.description, "replay-support": false, access }] },
  };
}
