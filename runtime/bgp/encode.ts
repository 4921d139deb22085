import { adaptToSession } from "./attributes/adapt.js";
import { EncodeError } from "./errors.js";
import { beginMessage, endMessage, MessageType } from "./header.js";
import type { ControlMessage, PackedAttributes, RouteId } from "./messages.js";
import type { Family, MvpnRoute, Withdrawal } from "./model.js";
import { writeNlri } from "./nlri/write.js";
import { odlNextHopFault, odlRouteFault } from "./obstacles.js";
import { Writer } from "./octets/writer.js";
import { writeOpen } from "./open.js";
import { type EncodeOptions, EXTENDED_MAX_SIZE, isOdl, STANDARD_MAX_SIZE } from "./options.js";
import { packAttributesOf } from "./packed.js";
import { routePath } from "./route-writer.js";
import { type RouteForm, UpdateWriter } from "./update/write.js";

export { encodeEndOfRib } from "./update/write.js";

const TYPED: RouteForm<Withdrawal> = {
  pathId: (route) => route["path-id"],
  write: writeNlri,
  dataPath: routePath,
};

const KEYED: RouteForm<RouteId> = {
  pathId: (id) => id.pathId,
  write: (writer, { key }) => {
    const start = writer.at;
    writer.base64(key, "route-key");
    if (writer.at - start !== 2 + writer.bytes[start + 1]!) writer.refuse(key, "one whole route", "route-key");
  },
  dataPath: (id) => routePath({ "route-key": id.key, "path-id": id.pathId }),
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
export function encodeAnnouncements(
  family: Family,
  routes: Iterable<MvpnRoute>,
  options: EncodeOptions = {},
): Uint8Array[] {
  const groups = new Map<PackedAttributes, MvpnRoute[]>();
  for (const route of routes) {
    const attributes = packAttributesOf(route);
    if (isOdl(options)) refuseForOdl(family, route);
    const group = groups.get(attributes);
    if (group === undefined) groups.set(attributes, [route]);
    else group.push(route);
  }
  const updates = new UpdateWriter(family, TYPED, options);
  groups.forEach((group, attributes) => updates.add(group, adaptToSession(attributes, options)));
  return updates.messages;
}

export function encodeWithdrawals(
  family: Family,
  routes: Iterable<Withdrawal>,
  options: EncodeOptions = {},
): Uint8Array[] {
  const list = [...routes];
  if (isOdl(options)) for (const route of list) refuseForOdl(undefined, route);
  return new UpdateWriter(family, TYPED, options).add(list).messages;
}

/** Given a family, the next hop is checked too. */
function refuseForOdl(family: Family | undefined, route: Withdrawal & Partial<Pick<MvpnRoute, "attributes">>): void {
  const fault = odlRouteFault(route) ?? (family && odlNextHopFault(family, route.attributes ?? {}));
  if (fault !== undefined) throw new EncodeError(fault.at, fault.reason, routePath(route));
}

/** UPDATEs that announce routes which share one set of attributes. */
export function packAnnouncements(
  family: Family,
  attributes: PackedAttributes,
  ids: Iterable<RouteId>,
  options: EncodeOptions = {},
): Uint8Array[] {
  return new UpdateWriter(family, KEYED, options).add([...ids], adaptToSession(attributes, options)).messages;
}

export function packWithdrawals(family: Family, ids: Iterable<RouteId>, options: EncodeOptions = {}): Uint8Array[] {
  return new UpdateWriter(family, KEYED, options).add([...ids]).messages;
}
