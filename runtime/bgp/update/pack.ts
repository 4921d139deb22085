import { AttributeCode, isAs4Attribute, isMultiprotocol, UNUSED_FLAGS } from "../attributes/codes.js";
import { packNextHop } from "../attributes/next-hop.js";
import { editAttributes } from "../attributes/packed.js";
import type { PackedAttributes, PackedUpdate, RouteId } from "../messages.js";
import type { Attributes, RouteFamily } from "../model.js";
import { readKey } from "../nlri/keys.js";
import type { Reader } from "../octets/reader.js";
import { Writer } from "../octets/writer.js";
import { type ReadOptions, UpdateReader } from "./read.js";
import type { EntryForm } from "./routes.js";

const AS_KEYS: EntryForm<RouteId> = {
  read: (codec, reader, pathId, withdrawn) => codec.readId(reader, pathId, withdrawn),
  nlriOf: ({ key }, family) => readKey(key, family, {}),
};

const scratch = new Writer();

/** Reads an UPDATE from a session, where every flag is checked, and keeps only its compact form. */
export function readPackedUpdate(reader: Reader, options: ReadOptions): PackedUpdate<RouteFamily> {
  const updateReader = new UpdateReader(reader, options, AS_KEYS);
  const update = updateReader.read(0);
  const announces = update.announce.length > 0;
  return Object.assign(update, {
    attributes: announces ? packAsReceived(updateReader, reader.bytes) : undefined,
    decoded: announces ? (updateReader.attributes.reading.attributes as Attributes) : undefined,
  });
}

function packAsReceived({ nextHopAt, attributes }: UpdateReader<RouteId>, bytes: Uint8Array): PackedAttributes {
  const { count, reading } = attributes;
  packNextHop(scratch.reset(), bytes, nextHopAt);
  for (let index = 0; index < count; index++) {
    const { flags, code, start, end } = attributes.at(index);
    if (isMultiprotocol(code) || isAs4Attribute(code) || code === AttributeCode.NEXT_HOP) continue;
    scratch.u8(flags & ~UNUSED_FLAGS);
    scratch.append(bytes, start + 1, end);
  }
  const packed = scratch.toText() as PackedAttributes;
  if (reading.asSize !== 2) return packed;
  const { "as-path": path, aggregator, "yangcast-mvpn:partial-attributes": partial } = reading.attributes;
  return editAttributes(packed, { set: { "as-path": path, aggregator, "yangcast-mvpn:partial-attributes": partial } });
}
