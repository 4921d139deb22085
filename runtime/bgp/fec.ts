// The mLDP FEC element (RFC 6388), which routes and tunnels both carry.
import type { Fec, OpaqueElement } from "./model.js";
import { IPV4_SIZE, IPV6_SIZE } from "./octets/address.js";
import type { Reader } from "./octets/reader.js";
import type { Writer } from "./octets/writer.js";

export const LSP_IDENTIFIER = 1;
const EXTENDED = 255;
const FIRST_FEC_TYPE = 6;
const FEC_TYPES: readonly Fec["fec-type"][] = ["p2mp", "mp2mp-upstream", "mp2mp-downstream"];

/** The only opaque types that OpenDaylight writes and reads. It sends them with nothing in front. */
export function isBareOpaqueType(type: number): boolean {
  return type === LSP_IDENTIFIER || type === EXTENDED;
}

/** The size that the opaque element starting `ahead` octets on says it has. */
export function peekOpaqueSize(reader: Reader, ahead: number): number {
  const header = reader.peek(ahead) === EXTENDED ? 5 : 3;
  return header + reader.peek(ahead + header - 2) * 256 + reader.peek(ahead + header - 1);
}

export function readOpaque(reader: Reader): OpaqueElement {
  const type = reader.u8("opaque type");
  if (type !== EXTENDED) return { "opaque-type": type, opaque: readOpaqueValue(reader) };
  return {
    "opaque-type": type,
    "opaque-extended-type": reader.u16("opaque extended type"),
    opaque: readOpaqueValue(reader),
  };
}

function readOpaqueValue(reader: Reader): string {
  return reader.hex(reader.u16("opaque value length"), "opaque value");
}

export function writeOpaque(writer: Writer, element: OpaqueElement): void {
  const extendedType = element["opaque-extended-type"] ?? 0;
  writer.uint(element["opaque-type"], 1, "opaque-type");
  if (element["opaque-type"] === EXTENDED) writer.uint(extendedType, 2, "opaque-extended-type");
  else if (extendedType !== 0) writer.fail("only opaque-type 255 has an extended type", "opaque-extended-type");
  const length = writer.reserve(2);
  writer.hex(element.opaque, "opaque");
  writer.setLength(length, 2, "the value", "opaque");
}

export function readFec(reader: Reader): Fec {
  const code = reader.u8("FEC type");
  const type = FEC_TYPES[code - FIRST_FEC_TYPE] ?? reader.fail(`FEC type ${code} is not 6, 7 or 8`, reader.at - 1);
  reader.explain(type);
  const family = reader.u16("root address family");
  const size = reader.u8("root address length");
  if (!(family === 1 && size === IPV4_SIZE) && !(family === 2 && size === IPV6_SIZE)) {
    reader.fail(`a root of family ${family} and length ${size} is neither IPv4 nor IPv6`, reader.at - 3);
  }
  const root = reader.address(size, "root address");
  const outerEnd = reader.narrow(reader.u16("opaque elements length"), "the list of opaque elements");
  const elements = [readOpaque(reader)];
  while (reader.left > 0) elements.push(readOpaque(reader));
  reader.widen(outerEnd, "the list of opaque elements");
  return { "fec-type": type, "root-node-address": root, "opaque-value": elements };
}

export function writeFec(writer: Writer, fec: Fec): void {
  const index = FEC_TYPES.indexOf(fec["fec-type"]);
  if (index < 0) writer.refuse(fec["fec-type"], "a FEC type", "fec-type");
  writer.u8(FIRST_FEC_TYPE + index);
  const header = writer.reserve(3);
  const size = writer.address(fec["root-node-address"], "root-node-address");
  writer.setU16(header, size === IPV4_SIZE ? 1 : 2);
  writer.bytes[header + 2] = size;
  const length = writer.reserve(2);
  if (fec["opaque-value"]?.length) writer.each("opaque-value", fec["opaque-value"], writeOpaque);
  else writer.missing("an opaque-value");
  writer.setLength(length, 2, "the list", "opaque-value");
}
