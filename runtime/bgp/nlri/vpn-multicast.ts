// Routes of SAFI 129, in the form of RFC 6514 and in the two others that are in use.
// OpenDaylight's form is 32 or 128, the route distinguisher, the prefix's length, the prefix, and zeros up to a multiple
// of eight octets after the first. It is also the route's key, so that ours is the same as OpenDaylight's.
import { encodeBase64 } from "../../yang/text.js";
import type { AnyNlri } from "../model.js";
import type { Reader } from "../octets/reader.js";
import { Writer } from "../octets/writer.js";
import type { NlriCodec } from "./codec.js";
import { RD_SIZE } from "./route-distinguisher.js";
import { bare, octetsFor, PREFIX_AT, RD_BITS, VpnIpCodec } from "./vpn-ip.js";

const scratch = new Writer();

function paddingAfter(prefixBits: number): number {
  return -(RD_SIZE + 1 + octetsFor(prefixBits)) & 7;
}

class MulticastCodec extends VpnIpCodec {
  odl: NlriCodec | undefined;
  withLabel: NlriCodec | undefined;

  override writeKey(writer: Writer, route: AnyNlri): void {
    const start = writer.at;
    super.writeKey(writer, route);
    this.bareToOdl(writer, start);
  }

  override packLabels(writer: Writer, route: AnyNlri): undefined {
    if (route["label-stack"]?.length) writer.fail("a route of SAFI 129 has no label", "label-stack");
    return undefined;
  }

  protected override readKeyFields(reader: Reader): void {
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
  }

  protected override keyText(): string {
    scratch.reset().append(bare, 0, 1 + octetsFor(bare[0]!));
    this.bareToOdl(scratch, 0);
    return encodeBase64(scratch.bytes, 0, scratch.at);
  }

  protected override keyToBare(writer: Writer, start: number): boolean {
    const { bytes } = writer;
    const prefixAt = start + PREFIX_AT;
    const bits = bytes[prefixAt]!;
    if (writer.at !== prefixAt + 1 + octetsFor(bits) + paddingAfter(bits)) return false;
    bytes.copyWithin(prefixAt, prefixAt + 1, writer.at);
    bytes[start] = RD_BITS + bits;
    writer.at = prefixAt + octetsFor(bits);
    return true;
  }

  protected bareToOdl(writer: Writer, start: number): void {
    if (writer.errors.length > 0) return;
    const bits = writer.bytes[start]! - RD_BITS;
    const end = writer.reserve(1);
    writer.bytes.copyWithin(start + PREFIX_AT + 1, start + PREFIX_AT, end);
    writer.bytes[start] = 8 * this.addressSize;
    writer.bytes[start + PREFIX_AT] = bits;
    writer.zeros(paddingAfter(bits));
  }
}

class OdlCodec extends MulticastCodec {
  override readonly hasVpnNextHop = false;

  protected override readFields(reader: Reader): undefined {
    this.readKeyFields(reader);
    return undefined;
  }

  protected override finishRoute(writer: Writer, start: number): void {
    this.bareToOdl(writer, start);
  }
}

/** Some speakers write these routes as they do those of SAFI 128. The label has no use, and the model no place. */
class LabelledCodec extends MulticastCodec {
  protected override readFields(reader: Reader, withdrawn: boolean): undefined {
    super.readFields(reader, withdrawn);
    return undefined;
  }
}

export function vpnMulticastCodec(addressSize: number): NlriCodec {
  const codec = new MulticastCodec(addressSize, false);
  codec.odl = new OdlCodec(addressSize, false);
  codec.withLabel = new LabelledCodec(addressSize, true);
  return codec;
}
