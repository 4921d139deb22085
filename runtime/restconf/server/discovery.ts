// What a client reads to learn about the server: the API root, the modules, the capabilities and the streams.
import { isObject, type JsonObject } from "../../yang/data.js";
import type { Model } from "../../yang/schema.js";
import { alternatives, quote } from "../../yang/text.js";
import { answer, RESTCONF_NAMESPACE, requireAnswerType } from "./answer.js";
import type { EventFeed } from "./event-log.js";
import { ENCODINGS, type Encoding } from "./http/media-types.js";
import type { HttpRequest, HttpResponse } from "./http/messages.js";
import { badQuery, readDepth } from "./query.js";
import { modulesState, type ServedModule, yangLibrary } from "./yang-library.js";

export const API_ROOTS = ["/restconf", "/rests"] as const;

const [API_ROOT] = API_ROOTS;
const LIBRARY = "ietf-yang-library";
const CAPABILITIES = [
  "defaults:1.0?basic-mode=explicit",
  "depth:1.0",
  "fields:1.0",
  "with-defaults:1.0",
  "yang-patch:1.0",
];

export const HOST_META = `<XRD xmlns="http://docs.oasis-open.org/ns/xri/xrd-1.0"><Link rel="restconf" href="${API_ROOT}"/></XRD>`;
export const HOST_META_JSON = JSON.stringify({ links: [{ rel: "restconf", href: API_ROOT }] });

export function streamPath({ name }: EventFeed, encoding: Encoding): string {
  return `/streams/${name}/${encoding}`;
}

/** The API root, or one of its two children that hold no data. */
export function apiResource(
  model: Model,
  name: "restconf" | "operations" | "yang-library-version",
  request: HttpRequest,
  query: URLSearchParams,
): HttpResponse {
  const type = requireAnswerType(request);
  const root = { data: {}, operations: {}, "yang-library-version": model.modules.get(LIBRARY)?.revision ?? "" };
  const value = name === "restconf" ? selectChildren(root, query) : root[name];
  const rpcs = name === "operations" ? model.root.children.filter(({ kind }) => kind === "rpc") : [];
  const rpcMembers = Object.fromEntries(rpcs.map(({ member }) => [member, [null]]));
  const rpcElements = rpcs.map(
    (rpc) => `<${rpc.name} xmlns="${xmlAttribute(model.modules.get(rpc.module)!.namespace)}"/>`,
  );
  const text =
    type.encoding === "json"
      ? JSON.stringify({ [`ietf-restconf:${name}`]: rpcs.length > 0 ? rpcMembers : value })
      : `<${name} xmlns="${RESTCONF_NAMESPACE}">${xmlContent(value)}${rpcElements.join("")}</${name}>`;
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

function xmlAttribute(text: string): string {
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function xmlContent(value: unknown): string {
  if (!isObject(value)) return String(value);
  const element = (name: string, content: string): string => (content ? `<${name}>${content}</${name}>` : `<${name}/>`);
  return Object.entries(value)
    .map(([name, child]) => element(name, xmlContent(child)))
    .join("");
}

/** What a server says of itself. */
export interface Description {
  readonly modules: readonly ServedModule[];
  readonly feeds: readonly EventFeed[];
}

/** The state data that describes the server itself, with URLs that work from where the client is. */
export function protocolState({ modules, feeds }: Description, origin: string, member: string): JsonObject | undefined {
  const root = origin + API_ROOT;
  if (member === `${LIBRARY}:yang-library`) return yangLibrary(modules, root);
  if (member === `${LIBRARY}:modules-state`) return modulesState(modules, root);
  if (member === "ietf-restconf-monitoring:restconf-state") return restconfState(feeds, root);
  return undefined;
}

function restconfState(feeds: readonly EventFeed[], root: string): JsonObject {
  const stream = feeds.map((feed) => {
    const access = ENCODINGS.map((encoding) => ({ encoding, location: root + streamPath(feed, encoding) }));
    return { name: feed.name, description: feed.description, "replay-support": false, access };
  });
  return {
    capabilities: { capability: CAPABILITIES.map((name) => `urn:ietf:params:restconf:capability:${name}`) },
    ...(stream.length > 0 && { streams: { stream } }),
  };
}
