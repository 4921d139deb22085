// Routes to and from the compact form that a RIB keeps.
import { decodeBase64, encodeBase64 } from "../yang/text.js";
import { unpackAttributes } from "./attributes/packed.js";
import { writeRouteAttributes } from "./attributes/write.js";
import { DecodeError, Verdicts } from "./errors.js";
import type { PackedAttributes, PackedRoute } from "./messages.js";
import type { AnyNlri, AnyRoute, Attributes, MvpnRoute, Nlri } from "./model.js";
import { readNlri } from "./nlri/read.js";
import { writeNlri } from "./nlri/write.js";
import { Reader } from "./octets/reader.js";
import { Writer } from "./octets/writer.js";
import { checkWritten, writeAttributesOf } from "./route-writer.js";

export { type AttributeEdit, editAttributes, unpackAttributes } from "./attributes/packed.js";

const scratch = new Writer();

/** The `route-key` that a receiver gives this route: its bytes in base64. */
export function routeKey(route: Nlri): string {
  writeNlri(scratch.reset(), route);
  checkWritten(scratch, route);
  return encodeBase64(scratch.bytes, 0, scratch.at);
}

export function decodeRouteKey(key: string): Nlri {
  return readKey(key, {}) as Nlri;
}

function readKey(key: string, into: AnyNlri): AnyNlri {
  const bytes = decodeBase64(key);
  if (bytes === undefined) throw new DecodeError(0, "the route key is not base64", Verdicts.badOptionalAttribute);
  const reader = new Reader(bytes, bytes.length, Verdicts.badOptionalAttribute, {});
  readNlri(reader, into);
  reader.widen(bytes.length, "the route key");
  return into;
}

export function packAttributes(attributes: Attributes): PackedAttributes {
  writeRouteAttributes(scratch.reset(), attributes);
  scratch.check("/attributes");
  return scratch.toText() as PackedAttributes;
}

/** Unlike `packAttributes`, this checks the attributes against their route. */
export function packAttributesOf(route: MvpnRoute): PackedAttributes {
  writeAttributesOf(scratch.reset(), route);
  checkWritten(scratch, route);
  return scratch.toText() as PackedAttributes;
}

export function packRoute(route: MvpnRoute): PackedRoute {
  const key = routeKey(route);
  const pathId = scratch.bounded(route["path-id"], 0xffffffff, "path-id");
  checkWritten(scratch, route);
  return { key, pathId, attributes: packAttributesOf(route) };
}

export function unpackRoute({ key, pathId, attributes }: PackedRoute): MvpnRoute {
  const route: AnyRoute = { "route-key": key, "path-id": pathId };
  route.attributes = unpackAttributes(attributes, readKey(key, route));
  return route as MvpnRoute;
}
