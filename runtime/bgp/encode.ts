import { adaptToSession } from "./attributes/adapt.js";
import { EncodeError } from "./errors.js";
import { beginMessage, endMessage, MessageType } from "./header.js";
import type { ControlMessage, PackedAttributes, RouteId } from "./messages.js";
import type { AnyRoute, Family, MvpnRoute, Route, RouteFamily, RouteOf, Withdrawal, WithdrawalOf } from "./model.js";
import { odlNextHopError, odlRouteError } from "./obstacles.js";
import { type ValueError, Writer } from "./octets/writer.js";
import { writeOpen } from "./open.js";
import { type EncodeOptions, EXTENDED_MAX_SIZE, isOdl, STANDARD_MAX_SIZE } from "./options.js";
import { packAttributesOf } from "./packed.js";
import { routePath } from "./route-writer.js";
import { type RouteForm, UpdateWriter } from "./update/write.js";

export { encodeEndOfRib } from "./update/write.js";

const TYPED: RouteForm<AnyRoute> = {
  pathId: (route) => route["path-id"],
  write: (codec, writer, route, withdrawn) => codec.writeRoute(writer, route, withdrawn),
  dataPath: routePath,
};

const KEYED: RouteForm<RouteId> = {
  pathId: (id) => id.pathId,
  write: (codec, writer, id, withdrawn) => codec.writeId(writer, id, withdrawn),
  dataPath: (id, family) => routePath({ "route-key": id.key, "path-id": id.pathId }, family),
};

const scratch = new Writer();

/** Encodes any message but an UPDATE. */
export function encodeMessage(message: ControlMessage): Uint8Array {
  writeControlMessage(scratch, message);
  const maxSize = message.type === "open" ? STANDARD_MAX_SIZE : EXTENDED_MAX_SIZE;
  if (scratch.at > maxSize) scratch.fail(`the message has ${scratch.at} octets; the limit is ${maxSize}`);
  scratch.check();
  return endMessage(scratch);
}

function writeControlMessage(writer: Writer, message: ControlMessage): void {
  switch (message.type) {
    case "open":
      beginMessage(writer, MessageType.OPEN);
      return writeOpen(writer, message);
    case "keepalive":
      return beginMessage(writer, MessageType.KEEPALIVE);
    case "notification":
      beginMessage(writer, MessageType.NOTIFICATION);
      writer.uint(message.code, 1, "code");
      writer.uint(message.subcode, 1, "subcode");
      return writer.append(message.data);
    case "route-refresh":
      beginMessage(writer, MessageType.ROUTE_REFRESH);
      writer.uint(message.afi, 2, "afi");
      writer.uint(message.subtype, 1, "subtype");
      writer.uint(message.safi, 1, "safi");
      if (message.filters !== undefined) writer.append(message.filters);
      return;
    default:
      throw new EncodeError(["type"], "must be open, keepalive, notification or route-refresh");
  }
}

/** UPDATEs that announce `routes`. Those with equal attributes share messages, in order of first appearance. */
export function encodeAnnouncements<Of extends RouteFamily>(
  family: Of,
  routes: Iterable<RouteOf<Of>>,
  options?: EncodeOptions,
): Uint8Array[];
export function encodeAnnouncements(family: Family, routes: Iterable<MvpnRoute>, options?: EncodeOptions): Uint8Array[];
export function encodeAnnouncements(
  family: RouteFamily,
  routes: Iterable<Route>,
  options: EncodeOptions = {},
): Uint8Array[] {
  const updates = new UpdateWriter(family, TYPED, options);
  const groups = new Map<PackedAttributes, AnyRoute[]>();
  const forOdl = isOdl(options);
  for (const route of routes) {
    const attributes = packAttributesOf(route, family);
    if (forOdl) refuse(odlRouteError(route) ?? odlNextHopError(family, route.attributes), route, family);
    const group = groups.get(attributes);
    if (group === undefined) groups.set(attributes, [route]);
    else group.push(route);
  }
  groups.forEach((group, attributes) => updates.add(group, adaptToSession(attributes, options)));
  return updates.messages;
}

export function encodeWithdrawals<Of extends RouteFamily>(
  family: Of,
  routes: Iterable<WithdrawalOf<Of>>,
  options?: EncodeOptions,
): Uint8Array[];
export function encodeWithdrawals(family: Family, routes: Iterable<Withdrawal>, options?: EncodeOptions): Uint8Array[];
export function encodeWithdrawals(
  family: RouteFamily,
  routes: Iterable<WithdrawalOf<RouteFamily>>,
  options: EncodeOptions = {},
): Uint8Array[] {
  const updates = new UpdateWriter(family, TYPED, options);
  const list: AnyRoute[] = [...routes];
  if (isOdl(options)) for (const route of list) refuse(odlRouteError(route), route, family);
  return updates.add(list).messages;
}

function refuse(error: ValueError | undefined, route: AnyRoute, family: RouteFamily): void {
  if (error !== undefined) throw new EncodeError(error.at, error.reason, routePath(route, family));
}

/** UPDATEs that announce routes which share one set of attributes. */
export function packAnnouncements(
  family: RouteFamily,
  attributes: PackedAttributes,
  ids: readonly RouteId[],
  options: EncodeOptions = {},
): Uint8Array[] {
  return new UpdateWriter(family, KEYED, options).add(ids, adaptToSession(attributes, options)).messages;
}

export function packWithdrawals(
  family: RouteFamily,
  ids: readonly RouteId[],
  options: EncodeOptions = {},
): Uint8Array[] {
  return new UpdateWriter(family, KEYED, options).add(ids).messages;
}
