import { readCapability, writeCapability } from "./capabilities.js";
import { DecodeError, Handling } from "./errors.js";
import type { Capability, Open } from "./messages.js";
import { IPV4_SIZE } from "./octets/address.js";
import type { Reader } from "./octets/reader.js";
import type { Writer } from "./octets/writer.js";

const VERSION = 4;
const CAPABILITIES_PARAMETER = 2;
/** As both the parameters' length and the first type, it announces two-octet lengths (RFC 9072). */
const EXTENDED_PARAMETERS = 255;
const NO_IDENTIFIER = "0.0.0.0";

function isHoldTime(seconds: number): boolean {
  return seconds === 0 || seconds >= 3;
}

export function readOpen(reader: Reader): Open {
  reader.handling = Handling.malformedOpen;
  const start = reader.at;
  const version = reader.u8("version");
  if (version !== VERSION) {
    throw new DecodeError(start, `BGP version ${version} is not 4`, Handling.badVersion, Uint8Array.of(0, VERSION));
  }
  const myAs = reader.u16("my AS");
  const holdTime = reader.u16("hold time");
  if (!isHoldTime(holdTime)) {
    throw new DecodeError(reader.at - 2, `hold time ${holdTime} is neither 0 nor 3 or more`, Handling.badHoldTime);
  }
  const identifier = reader.ipv4("BGP identifier");
  if (identifier === NO_IDENTIFIER) {
    throw new DecodeError(reader.at - IPV4_SIZE, "the BGP identifier is zero", Handling.badIdentifier);
  }
  return { type: "open", myAs, holdTime, identifier, capabilities: readParameters(reader) };
}

function readParameters(reader: Reader): Capability[] {
  const extended = reader.peek() > 0 && reader.peek(1) === EXTENDED_PARAMETERS;
  if (extended) reader.skip(2, "extended parameters mark");
  const readLength = (label: string): number => (extended ? reader.u16(label) : reader.u8(label));
  const capabilities: Capability[] = [];
  const messageEnd = reader.narrow(readLength("parameters length"), "the list of parameters");
  while (reader.left > 0) {
    const type = reader.u8("parameter type");
    if (type !== CAPABILITIES_PARAMETER) {
      throw new DecodeError(reader.at - 1, `optional parameter ${type} is not supported`, Handling.badParameter);
    }
    reader.explain("capabilities");
    const listEnd = reader.narrow(readLength("parameter length"), "the parameter");
    while (reader.left > 0) capabilities.push(readCapability(reader));
    reader.widen(listEnd, "the parameter");
  }
  reader.widen(messageEnd, "the list of parameters");
  return capabilities;
}

export function writeOpen(writer: Writer, open: Open): void {
  writer.u8(VERSION);
  writer.uint(open.myAs, 2, "myAs");
  writer.uint(open.holdTime, 2, "holdTime");
  if (!isHoldTime(open.holdTime)) writer.fail("must be 0, or 3 or more", "holdTime");
  writer.address(open.identifier, "identifier", IPV4_SIZE);
  if (open.identifier === NO_IDENTIFIER) writer.fail("must not be zero", "identifier");
  if (open.capabilities.length === 0) return writer.u8(0);

  // The size of the capabilities decides the form of what goes before them.
  const start = writer.at;
  writer.each("capabilities", open.capabilities, writeCapability);
  const capabilities = writer.bytes.slice(start, writer.at);
  const { length } = capabilities;
  writer.at = start;
  if (length + 2 <= 0xff) {
    writer.append(Uint8Array.of(length + 2, CAPABILITIES_PARAMETER, length));
  } else {
    writer.append(Uint8Array.of(EXTENDED_PARAMETERS, EXTENDED_PARAMETERS));
    writer.u16(length + 3);
    writer.u8(CAPABILITIES_PARAMETER);
    writer.u16(length);
  }
  writer.append(capabilities);
}
