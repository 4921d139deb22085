import { DecodeError, Handling } from "./errors.js";
import { readSafi } from "./family-names.js";
import { HEADER_SIZE, lengthError, MARKER_SIZE, MessageType, messageLength } from "./header.js";
import type { ControlMessage, Message, PackedUpdate, RouteRefresh } from "./messages.js";
import type { Family, RouteFamily } from "./model.js";
import { readNotification } from "./notification.js";
import { octets, Reader } from "./octets/reader.js";
import { readOpen } from "./open.js";
import { type DecodeOptions, EXTENDED_MAX_SIZE, type FamilyOption, STANDARD_MAX_SIZE } from "./options.js";
import { readPackedUpdate } from "./update/pack.js";
import type { ReadOptions } from "./update/read.js";
import { readTypedUpdate } from "./update/typed.js";

interface MessageKind {
  readonly name: string;
  readonly shortest: number;
  readonly longest: number;
}

const KINDS: Readonly<Record<number, MessageKind>> = {
  [MessageType.OPEN]: { name: "OPEN", shortest: 29, longest: STANDARD_MAX_SIZE },
  [MessageType.UPDATE]: { name: "UPDATE", shortest: 23, longest: EXTENDED_MAX_SIZE },
  [MessageType.NOTIFICATION]: { name: "NOTIFICATION", shortest: 21, longest: EXTENDED_MAX_SIZE },
  [MessageType.KEEPALIVE]: { name: "KEEPALIVE", shortest: HEADER_SIZE, longest: HEADER_SIZE },
  [MessageType.ROUTE_REFRESH]: { name: "ROUTE-REFRESH", shortest: 23, longest: EXTENDED_MAX_SIZE },
};

/** A default of `{}` would be made anew for each message. */
const NO_OPTIONS: DecodeOptions = {};

/**
 * Decodes one whole message. An error that disables a family or resets the session is thrown as a `DecodeError`;
 * milder ones are listed in the UPDATE's `errors`.
 */
export function decodeMessage<Of extends RouteFamily>(
  bytes: Uint8Array,
  options: DecodeOptions & FamilyOption<Of>,
): Message<Of>;
export function decodeMessage(bytes: Uint8Array, options?: DecodeOptions): Message;
export function decodeMessage(bytes: Uint8Array, options: ReadOptions = NO_OPTIONS): Message<RouteFamily> {
  return decode(bytes, options, readTypedUpdate);
}

/** As `decodeMessage`, but an UPDATE comes as route keys and packed attributes. */
export function splitMessage<Of extends RouteFamily = Family>(
  bytes: Uint8Array,
  options: DecodeOptions & Partial<FamilyOption<Of>> = NO_OPTIONS,
): ControlMessage | PackedUpdate<Of> {
  return decode(bytes, options, readPackedUpdate) as ControlMessage | PackedUpdate<Of>;
}

function decode<Result>(
  bytes: Uint8Array,
  options: ReadOptions,
  readUpdate: (reader: Reader, options: ReadOptions) => Result,
): ControlMessage | Result {
  const reader = new Reader(bytes, bytes.length, Handling.badLength, options);
  try {
    const type = readHeader(reader, options.maxSize ?? EXTENDED_MAX_SIZE);
    if (type === MessageType.UPDATE) return readUpdate(reader, options);
    const message = readControlMessage(reader, type);
    reader.widen(bytes.length, "the message");
    return message;
  } finally {
    // Routes are read before the attributes, wherever they stand.
    options.fields?.sort((left, right) => left.offset - right.offset);
  }
}

function readHeader(reader: Reader, maxSize: number): number {
  const { bytes } = reader;
  if (bytes.length < HEADER_SIZE) reader.fail(`the message ends after ${octets(bytes.length)}, inside its header`, 0);
  const length = messageLength(bytes, maxSize);
  reader.note(reader.take(MARKER_SIZE, "marker"), "marker", "all ones");
  reader.u16("length");
  const type = reader.u8("type");
  const kind = KINDS[type];
  if (kind === undefined) {
    throw new DecodeError(HEADER_SIZE - 1, `message type ${type} is undefined`, Handling.badType, Uint8Array.of(type));
  }
  reader.explain(kind.name);
  if (length !== bytes.length)
    throw lengthError(bytes, `the header says ${length} octets but there are ${bytes.length}`);
  if (length < kind.shortest || length > kind.longest) throw lengthError(bytes, `no ${kind.name} has ${length} octets`);
  return type;
}

function readControlMessage(reader: Reader, type: number): ControlMessage {
  switch (type) {
    case MessageType.OPEN:
      return readOpen(reader);
    case MessageType.NOTIFICATION:
      return readNotification(reader);
    case MessageType.ROUTE_REFRESH:
      return readRouteRefresh(reader);
    default:
      return { type: "keepalive" };
  }
}

const REFRESH_SUBTYPES = ["request", "beginning of routes", "end of routes"];

function readRouteRefresh(reader: Reader): RouteRefresh {
  const afi = reader.u16("AFI");
  const subtype = reader.u8("subtype");
  reader.explain(REFRESH_SUBTYPES[subtype]);
  const refresh: RouteRefresh = { type: "route-refresh", ...readSafi(reader, afi), subtype };
  if (reader.left === 0) return refresh;
  reader.handling = Handling.badRefreshLength;
  if (subtype === 1 || subtype === 2)
    reader.fail(`the ${REFRESH_SUBTYPES[subtype]} is followed by ${octets(reader.left)}`);
  return { ...refresh, filters: reader.copy(reader.left, "outbound route filters") };
}
