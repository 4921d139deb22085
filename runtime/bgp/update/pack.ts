import { AttributeCode, isAs4Attribute, isMultiprotocol } from "../attributes/codes.js";
import { editAttributes } from "../attributes/packed.js";
import type { PackedAttributes, PackedUpdate, RouteId } from "../messages.js";
import type { AnyAttributes, Withdrawal } from "../model.js";
import { Writer } from "../octets/writer.js";
import type { UpdateReader } from "./read.js";

const scratch = new Writer();

/** Reads an UPDATE from a session, where no wrong flag is let off, and keeps only its compact form. */
export function readPackedUpdate(reader: UpdateReader, bytes: Uint8Array): PackedUpdate {
  const update = reader.read(0);
  const decoded = update.announce[0]?.attributes;
  return {
    ...update,
    announce: update.announce.map(idOf),
    rejected: update.rejected.map(idOf),
    withdraw: update.withdraw.map(idOf),
    attributes: decoded && packAsReceived(reader, bytes, decoded),
    decoded,
  };
}

function idOf(route: Withdrawal): RouteId {
  return { key: route["route-key"], pathId: route["path-id"] };
}

function packAsReceived(reader: UpdateReader, bytes: Uint8Array, decoded: AnyAttributes): PackedAttributes {
  const { nextHopAt } = reader;
  const { spans, reading } = reader.attributes;
  scratch.reset().append(bytes, nextHopAt, nextHopAt + 1 + bytes[nextHopAt]!);
  for (const { code, start, end } of spans) {
    if (!isMultiprotocol(code) && !isAs4Attribute(code) && code !== AttributeCode.NEXT_HOP) {
      scratch.append(bytes, start, end);
    }
  }
  const packed = scratch.toText() as PackedAttributes;
  if (reading.asSize !== 2) return packed;
  const { "as-path": path, aggregator, "yangcast-mvpn:partial-attributes": partial } = decoded;
  return editAttributes(packed, { set: { "as-path": path, aggregator, "yangcast-mvpn:partial-attributes": partial } });
}
