// The short way through an UPDATE that only announces routes and has no fault.
// Each reader in this folder gives what `UpdateReader` would, or undefined, which leaves the message to it.
// Where they can, they make an object as one literal: V8 then puts those that last straight into its old generation.
import { AttributeCode } from "../attributes/codes.js";
import { attributeEnd, hasUsualFlags, valueStart } from "../attributes/frame.js";
import { mvpnFamily } from "../families.js";
import { ATTRIBUTES_AT, HEADER_SIZE, MessageType, messageLength } from "../header.js";
import type { Update } from "../messages.js";
import { isAddressSize } from "../octets/address.js";
import { u16At } from "../octets/reader.js";
import { type DecodeOptions, EXTENDED_MAX_SIZE, hasPathIds, isOdl } from "../options.js";
import { readPlainAttributes } from "./attributes.js";
import { readOwnAttributes } from "./own-attributes.js";
import { readPlainRoutes } from "./routes.js";

/** Three new lists a message would cost a tenth of the speed. Unlike a frozen one, this allows `push(...[])` and `pop()`. */
const NONE: readonly never[] = Object.preventExtensions([]);

export function readPlainUpdate(bytes: Uint8Array, options: DecodeOptions): Update | undefined {
  if (options.fields !== undefined || options.external === true) return undefined;
  if (!holdsOnlyAttributes(bytes, options.maxSize ?? EXTENDED_MAX_SIZE)) return undefined;
  const reach = findReach(bytes);
  if (reach === undefined || !hasUsualFlags(bytes, reach)) return undefined;

  // The value is AFI, SAFI, the next hop's length, the next hop, a reserved octet and the routes.
  const afiAt = valueStart(bytes, reach);
  const nextHopAt = afiAt + 3;
  const end = attributeEnd(bytes, reach);
  if (nextHopAt >= end || end > bytes.length || !isAddressSize(bytes[nextHopAt]!)) return undefined;
  const routesAt = nextHopAt + bytes[nextHopAt]! + 2;
  const family = mvpnFamily({ afi: u16At(bytes, afiAt), safi: bytes[afiAt + 2]! });
  if (family === undefined || routesAt >= end) return undefined;
  const pathIds = hasPathIds(options, family);
  // OpenDaylight may leave them out, which takes a trial reading to tell.
  if (pathIds && isOdl(options)) return undefined;

  const attributes = readOwnAttributes(bytes, reach, nextHopAt) ?? readPlainAttributes(bytes, nextHopAt, options);
  const announce = attributes && readPlainRoutes(bytes, routesAt, end, pathIds, attributes);
  if (announce === undefined) return undefined;
  return {
    type: "update",
    family,
    announce,
    rejected: NONE,
    withdrawFamily: undefined,
    withdraw: NONE,
    endOfRib: undefined,
    otherFamilies: NONE,
    errors: [],
  };
}

function holdsOnlyAttributes(bytes: Uint8Array, maxSize: number): boolean {
  return (
    bytes.length > ATTRIBUTES_AT &&
    messageLength(bytes, maxSize) === bytes.length &&
    bytes[HEADER_SIZE - 1] === MessageType.UPDATE &&
    u16At(bytes, HEADER_SIZE) === 0 &&
    u16At(bytes, HEADER_SIZE + 2) === bytes.length - ATTRIBUTES_AT
  );
}

function findReach(bytes: Uint8Array): number | undefined {
  for (let at = ATTRIBUTES_AT; at + 3 < bytes.length; at = attributeEnd(bytes, at)) {
    if (bytes[at + 1] === AttributeCode.MP_REACH_NLRI) return at;
  }
  return undefined;
}
