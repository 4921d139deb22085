// The forms of a SAFI 129 route that are in use beside that of RFC 6514.
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { RD_SIZE } from "./route-distinguisher.js";
import { octetsFor, PREFIX_AT, RD_BITS, VpnIpCodec } from "./vpn-ip.js";

function paddingAfter(prefixBits: number): number {
  return -(RD_SIZE + 1 + octetsFor(prefixBits)) & 7;
}

/** GoBGP, for one, writes these routes as it does those of SAFI 128. The label has no use, and the model no place. */
export class LabelledMulticastCodec extends VpnIpCodec {
  protected override readFields(reader: Reader, withdrawn: boolean): undefined {
    super.readFields(reader, withdrawn);
    return undefined;
  }
}

/**
 * OpenDaylight writes 32 or 128, the route distinguisher, the prefix's length, the prefix, and zeros up to a multiple
 * of eight octets after the first. Its next hop has no route distinguisher.
 */
export class OdlMulticastCodec extends VpnIpCodec {
  override readonly hasVpnNextHop = false;

  protected override readFields(reader: Reader): undefined {
    const addressBits = 8 * this.addressSize;
    if (reader.u8("route") !== addressBits) reader.fail(`the route does not start with ${addressBits}`, reader.at - 1);
    reader.explain("address size in bits");
    reader.depth++;
    const distinguisherAt = this.skipDistinguisher(reader);
    const bits = reader.u8("prefix length");
    this.readPrefix(reader, distinguisherAt, bits);
    if (!reader.hasZeros(0, paddingAfter(bits))) reader.fail("the route is not padded with zeros");
    reader.skip(paddingAfter(bits), "zero padding");
    reader.depth--;
    return undefined;
  }

  protected override finishRoute(writer: Writer, start: number): void {
    if (writer.errors.length > 0) return;
    const bits = writer.bytes[start]! - RD_BITS;
    const end = writer.reserve(1);
    writer.bytes.copyWithin(start + PREFIX_AT + 1, start + PREFIX_AT, end);
    writer.bytes[start] = 8 * this.addressSize;
    writer.bytes[start + PREFIX_AT] = bits;
    writer.zeros(paddingAfter(bits));
  }
}
