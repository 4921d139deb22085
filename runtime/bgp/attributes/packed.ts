// Packed attributes are the next hop's length, the next hop, then the attributes as on the wire.
import { Handling } from "../errors.js";
import { isVpnRoute } from "../families.js";
import type { PackedAttributes } from "../messages.js";
import type { AnyAttributes, AnyNlri, Attributes } from "../model.js";
import { IPV6_SIZE } from "../octets/address.js";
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
  /**
   * Drops unknown non-transitive attributes and marks the transitive ones Partial (RFC 4271, section 5). It also drops
   * a link-local next hop, which the next router cannot reach (RFC 4659, section 3.2.1.1).
   */
  readonly passOn?: boolean;
}

const scratch = new Writer();
const ordered = new Writer();

/** `route` matters only to the PMSI Tunnel and PE Distinguisher Labels attributes. */
export function unpackAttributes(packed: PackedAttributes, route: AnyNlri = {}): Attributes {
  scratch.reset().appendText(packed);
  return readScratch(route) as Attributes;
}

/** Decodes only the next hop and the attributes with these codes. */
export function unpackSelected(packed: PackedAttributes, codes: readonly AttributeCode[]): AnyAttributes {
  const wanted: readonly number[] = codes;
  scratch.reset().appendText(packed, 0, attributesStart(packed));
  for (let start = scratch.at, end; start < packed.length; start = end) {
    end = endOf(packed, start);
    if (wanted.includes(packed.charCodeAt(start + 1))) scratch.appendText(packed, start, end);
  }
  return readScratch({});
}

function readScratch(route: AnyNlri): AnyAttributes {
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
  return reading.attributes;
}

/** Changes some attributes and keeps the bytes of the rest. */
export function editAttributes(packed: PackedAttributes, edit: AttributeEdit): PackedAttributes {
  const { set = {}, passOn = false } = edit;
  const removed: readonly number[] = edit.remove ?? [];
  scratch.reset();
  if (nextHopOf(set) === undefined) {
    const size = passOn ? Math.min(packed.charCodeAt(0), IPV6_SIZE) : packed.charCodeAt(0);
    scratch.u8(size);
    scratch.appendText(packed, 1, 1 + size);
  } else writeNextHop(scratch, set, true);
  writeAttributes(scratch, set);
  scratch.check("/attributes");
  for (let start = attributesStart(packed), end; start < packed.length; start = end) {
    end = endOf(packed, start);
    const flags = packed.charCodeAt(start);
    const code = packed.charCodeAt(start + 1);
    const isUnknown = passOn && requiredFlags(code) === 0;
    if (removed.includes(code) || (isUnknown && (flags & TRANSITIVE) === 0)) continue;
    scratch.u8(isUnknown ? flags | PARTIAL : flags);
    scratch.appendText(packed, start + 1, end);
  }
  return inOrder();
}

/** The next hop and attributes of `packed`, with those of `others` whose code it lacks, in order of code. */
export function combine(packed: string, others: readonly string[]): PackedAttributes {
  scratch.reset().appendText(packed);
  for (const other of others) scratch.appendText(other);
  return inOrder();
}

/** The next hop and attributes in `scratch`, in order of code. Of two with one code, the first stays. */
function inOrder(): PackedAttributes {
  const { bytes, at: end } = scratch;
  const first = 1 + bytes[0]!;
  const starts: number[] = [];
  for (let start = first; start < end; start = endIn(bytes, start)) {
    let index = starts.length;
    for (; index > 0 && bytes[starts[index - 1]! + 1]! > bytes[start + 1]!; index--) starts[index] = starts[index - 1]!;
    starts[index] = start;
  }
  ordered.reset().append(bytes, 0, first);
  let lastCode = -1;
  for (const start of starts) {
    if (bytes[start + 1] !== lastCode) ordered.append(bytes, start, endIn(bytes, start));
    lastCode = bytes[start + 1]!;
  }
  return ordered.toText() as PackedAttributes;
}

export function attributesStart(packed: string): number {
  return 1 + packed.charCodeAt(0);
}

/** Each attribute with its header. */
export function listAttributes(packed: string): string[] {
  const attributes: string[] = [];
  for (let start = attributesStart(packed); start < packed.length; start = endOf(packed, start)) {
    attributes.push(packed.slice(start, endOf(packed, start)));
  }
  return attributes;
}

function endIn(bytes: Uint8Array, start: number): number {
  const header = headerSize(bytes[start]!);
  return start + header + (header > 3 ? bytes[start + 2]! * 256 : 0) + bytes[start + header - 1]!;
}

function endOf(packed: string, start: number): number {
  const header = headerSize(packed.charCodeAt(start));
  const high = header > 3 ? packed.charCodeAt(start + 2) : 0;
  return start + header + high * 256 + packed.charCodeAt(start + header - 1);
}
