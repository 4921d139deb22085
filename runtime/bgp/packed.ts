// Routes to and from the compact form that a RIB keeps. Both MCAST-VPN families are read and written alike, so for
// them the family may be left out.
import { encodeBase64 } from "../yang/text.js";
import { unpackAttributes } from "./attributes/packed.js";
import { writeRouteAttributes } from "./attributes/write.js";
import type { PackedAttributes, PackedRoute } from "./messages.js";
import type { AnyNlri, AnyRoute, Attributes, Family, Nlri, NlriOf, Route, RouteFamily, RouteOf } from "./model.js";
import { codecOf } from "./nlri/codecs.js";
import { readKey } from "./nlri/keys.js";
import { Writer } from "./octets/writer.js";
import { checkWritten, writeAttributesOf } from "./route-writer.js";

export { editAttributes, unpackAttributes } from "./attributes/packed.js";

const scratch = new Writer();

/** `routes.map(routeKey)` passes an index as the family. */
function familyArgument(family: unknown): RouteFamily {
  return typeof family === "string" ? (family as RouteFamily) : "ipv4";
}

/** The `route-key` that a receiver gives this route: its bytes, without labels, in base64. */
export function routeKey<Of extends RouteFamily>(route: NlriOf<Of>, family: Of): string;
export function routeKey(route: Nlri): string;
export function routeKey(route: AnyNlri, family?: RouteFamily): string {
  return keyOf(route, familyArgument(family));
}

function keyOf(route: AnyNlri, family: RouteFamily): string {
  codecOf(family).writeKey(scratch.reset(), route);
  checkWritten(scratch, route, family);
  return encodeBase64(scratch.bytes, 0, scratch.at);
}

export function decodeRouteKey<Of extends RouteFamily>(key: string, family: Of): NlriOf<Of>;
export function decodeRouteKey(key: string): Nlri;
export function decodeRouteKey(key: string, family?: RouteFamily): AnyNlri {
  return readKey(key, familyArgument(family), {});
}

export function packAttributes(attributes: Attributes): PackedAttributes {
  writeRouteAttributes(scratch.reset(), attributes);
  scratch.check("/attributes");
  return scratch.toText() as PackedAttributes;
}

/** Unlike `packAttributes`, this checks the attributes against their route. */
export function packAttributesOf(route: Route, family: RouteFamily = "ipv4"): PackedAttributes {
  writeAttributesOf(scratch.reset(), route, family);
  checkWritten(scratch, route, family);
  return scratch.toText() as PackedAttributes;
}

export function packRoute(route: Route, family: RouteFamily = "ipv4"): PackedRoute {
  const codec = codecOf(family);
  const key = keyOf(route, family);
  const pathId = scratch.bounded(route["path-id"], 0xffffffff, "path-id");
  const labels = codec.packLabels(scratch, route);
  // Only the whole route shows whether a stack of labels fits.
  if (typeof labels === "string") codec.writeId(scratch, { key, pathId, labels }, false);
  checkWritten(scratch, route, family);
  return { key, pathId, labels, attributes: packAttributesOf(route, family) };
}

export function unpackRoute<Of extends RouteFamily = Family>(packed: PackedRoute, family?: Of): RouteOf<Of> {
  const { key, pathId, labels, attributes } = packed;
  const route: AnyRoute = { "route-key": key, "path-id": pathId };
  route.attributes = unpackAttributes(attributes, readKey(key, family ?? "ipv4", route, labels));
  return route as RouteOf<Of>;
}
