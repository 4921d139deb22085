import type { JsonObject } from "../../yang/data.js";
import { type WriteOptions, writeJson, writeXml } from "../../yang/payloads.js";
import type { SchemaNode } from "../../yang/schema.js";
import { bodyOf } from "./http/body.js";
import { answerType, type Encoding, type MediaType, notAcceptable } from "./http/media-types.js";
import type { HttpHeaders, HttpRequest, HttpResponse } from "./http/messages.js";

export const RESTCONF_NAMESPACE = "urn:ietf:params:xml:ns:yang:ietf-restconf";

/** The text of some children of a node. */
export function serialize(
  parent: SchemaNode,
  members: JsonObject,
  encoding: Encoding,
  layout: WriteOptions = {},
): Iterable<string> {
  return (encoding === "json" ? writeJson : writeXml)(parent, members, layout);
}

export function requireAnswerType(request: HttpRequest, usual: Encoding = "json"): MediaType {
  const type = answerType(request, usual);
  if (type) return type;
  throw notAcceptable("application/yang-data+json, application/yang-data+xml, application/json or application/xml");
}

export function answer(status: number, type: string, text: Iterable<string>, headers?: HttpHeaders): HttpResponse {
  return { status, headers: { "content-type": type, ...headers }, body: bodyOf(text) };
}
