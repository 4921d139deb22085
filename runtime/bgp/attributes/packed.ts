// Packed attributes are the next hop's length, the next hop, then the attributes as on the wire.
import { Handling } from "../errors.js";
import { isVpnRoute } from "../families.js";
import type { PackedAttributes } from "../messages.js";
import type { AnyAttributes, AnyNlri, Attributes } from "../model.js";
import { Reader } from "../octets/reader.js";
import { Writer } from "../octets/writer.js";
import { type AttributeCode, PARTIAL, requiredFlags, TRANSITIVE } from "./codes.js";
import { nextHopOf, peAddressSize } from "./conflicts.js";
import { headerSize, readSpan } from "./frame.js";
import { readNextHop, writeNextHop } from "./next-hop.js";
import { Reading, readAttribute } from "./read.js";
import { writeAttributes } from "./write.js";

export interface AttributeEdit {
  /** Attributes, or a next hop, to add or to put in place of those present. */
  readonly set?: AnyAttributes;
  readonly remove?: readonly AttributeCode[];
  /** Drops unknown non-transitive attributes and marks the transitive ones Partial (RFC 4271, section 5). */
  readonly passOn?: boolean;
}

const scratch = new Writer();

/** `route` matters only to the PMSI Tunnel and PE Distinguisher Labels attributes. */
export function unpackAttributes(packed: PackedAttributes, route: AnyNlri = {}): Attributes {
  scratch.reset().appendText(packed);
  const end = scratch.at;
  const reader = new Reader(scratch.bytes, end, Handling.malformedList, {});
  const reading = new Reading(true);
  readNextHop(reader, reading.attributes, true);
  reading.isVpnIp = isVpnRoute(route);
  reading.originatorSize = peAddressSize(route, reading.attributes);
  while (reader.left > 0) {
    readAttribute(reader, readSpan(reader), reading);
    reader.end = end;
  }
  return reading.attributes as Attributes;
}

/** Changes some attributes and keeps the bytes of the rest. */
export function editAttributes(packed: PackedAttributes, edit: AttributeEdit): PackedAttributes {
  const { set = {}, remove = [], passOn = false } = edit;
  scratch.reset();
  if (nextHopOf(set) === undefined) scratch.appendText(packed, 0, attributesStart(packed));
  else writeNextHop(scratch, set, true);
  writeAttributes(scratch, set);
  scratch.check("/attributes");
  const removed: readonly number[] = remove;
  const kept = listAttributes(packed).filter((attribute) => !removed.includes(codeOf(attribute)));
  return combine(scratch.toText(), passOn ? kept.flatMap(passedOn) : kept);
}

/** The next hop and attributes of `packed`, with those of `others` whose code it lacks, in order of code. */
export function combine(packed: string, others: readonly string[]): PackedAttributes {
  const attributes = listAttributes(packed);
  const codes = attributes.map(codeOf);
  for (const other of others) if (!codes.includes(codeOf(other))) attributes.push(other);
  attributes.sort((left, right) => codeOf(left) - codeOf(right));
  return [packed.slice(0, attributesStart(packed)), ...attributes].join("") as PackedAttributes;
}

export function attributesStart(packed: string): number {
  return 1 + packed.charCodeAt(0);
}

/** Each attribute with its header. */
export function listAttributes(packed: string): string[] {
  const attributes: string[] = [];
  for (let start = attributesStart(packed); start < packed.length; ) {
    const header = headerSize(packed.charCodeAt(start));
    const high = header > 3 ? packed.charCodeAt(start + 2) : 0;
    const end = start + header + high * 256 + packed.charCodeAt(start + header - 1);
    attributes.push(packed.slice(start, end));
    start = end;
  }
  return attributes;
}

function codeOf(attribute: string): number {
  return attribute.charCodeAt(1);
}

function passedOn(attribute: string): string[] {
  const flags = attribute.charCodeAt(0);
  if (requiredFlags(codeOf(attribute)) !== 0) return [attribute];
  return flags & TRANSITIVE ? [String.fromCharCode(flags | PARTIAL) + attribute.slice(1)] : [];
}
