import { DecodeError, Handling } from "./errors.js";
import { u16At } from "./octets/reader.js";
import type { Writer } from "./octets/writer.js";

export const BGP_PORT = 179;

export const MARKER_SIZE = 16;
export const HEADER_SIZE = 19;
/** Where the attributes start in an UPDATE that withdraws no IPv4 unicast route. */
export const ATTRIBUTES_AT = HEADER_SIZE + 4;

export const MessageType = { OPEN: 1, UPDATE: 2, NOTIFICATION: 3, KEEPALIVE: 4, ROUTE_REFRESH: 5 } as const;

/** The length of the message whose whole header starts `bytes`. */
export function messageLength(bytes: Uint8Array, maxSize: number): number {
  for (let at = 0; at < MARKER_SIZE; at++) {
    if (bytes[at] !== 0xff) throw new DecodeError(at, "the marker is not sixteen ff octets", Handling.badMarker);
  }
  const length = u16At(bytes, MARKER_SIZE);
  if (length < HEADER_SIZE || length > maxSize) {
    throw lengthError(bytes, `message length ${length} is outside ${HEADER_SIZE} to ${maxSize}`);
  }
  return length;
}

export function lengthError(bytes: Uint8Array, reason: string): DecodeError {
  const field = new Uint8Array(bytes.subarray(MARKER_SIZE, MARKER_SIZE + 2));
  return new DecodeError(MARKER_SIZE, reason, Handling.badLength, field);
}

/** Empties the writer and starts a message in it. */
export function beginMessage(writer: Writer, type: number): void {
  writer.reset().reserve(HEADER_SIZE);
  for (let at = 0; at < MARKER_SIZE; at++) writer.bytes[at] = 0xff;
  writer.bytes[HEADER_SIZE - 1] = type;
}

/** The message ends with the octets of `tail` from `tailStart` on. */
export function endMessage(writer: Writer, tail: string = "", tailStart: number = 0): Uint8Array {
  writer.setU16(MARKER_SIZE, writer.at + tail.length - tailStart);
  return writer.toBytes(tail, tailStart);
}
