// VPN-IP routes: a length in bits, labels (SAFI 128 only), a route distinguisher and a prefix.
// RFC 4364, section 4.3.4; RFC 4659, section 3.2; RFC 6514, section 10.
import { encodeBase64 } from "../../yang/text.js";
import type { PackedLabels, RouteId } from "../messages.js";
import type { AnyNlri, AnyRoute } from "../model.js";
import { formatPrefix, IPV6_SIZE, versionName } from "../octets/address.js";
import { type Reader, u16At } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import type { NlriCodec, Objection } from "./codec.js";
import { LABEL_SIZE, labelCount, packLabelStack, readLabels, unpackLabelStack, writeLabels } from "./label-stack.js";
import {
  formatRouteDistinguisher,
  hasKnownType,
  RD_SIZE,
  readRouteDistinguisher,
  writeRouteDistinguisher,
} from "./route-distinguisher.js";

export const RD_BITS = 8 * RD_SIZE;
/** In the RFC form without labels, after the length and the route distinguisher. */
export const PREFIX_AT = 1 + RD_SIZE;
const LONGEST_ROUTE_BITS = 255;
const PREFIX_LENGTH = /^(0|[1-9]\d{0,2})$/;

/** The route that was read last, in the RFC form without labels, and zeros up to the size of an address. */
export const bare = new Uint8Array(PREFIX_AT + IPV6_SIZE);

export function octetsFor(bits: number): number {
  return (bits + 7) >> 3;
}

export class VpnIpCodec implements NlriCodec {
  readonly hasVpnNextHop: boolean = true;

  constructor(
    protected readonly addressSize: number,
    private readonly labelled: boolean,
  ) {}

  readRoute(reader: Reader, pathId: number, withdrawn: boolean): AnyRoute | Objection {
    const labels = this.readFields(reader, withdrawn);
    if (!hasKnownType(bare, 1)) return unknownType();
    const [id, rd, prefix] = [this.keyText(), formatRouteDistinguisher(bare, 1), this.prefixText()];
    if (labels === undefined) return { "route-key": id, "path-id": pathId, "route-distinguisher": rd, prefix };
    const stack = unpackLabelStack(labels);
    return { "route-key": id, "path-id": pathId, "route-distinguisher": rd, prefix, "label-stack": stack };
  }

  readId(reader: Reader, pathId: number, withdrawn: boolean): RouteId | Objection {
    const labels = this.readFields(reader, withdrawn);
    return hasKnownType(bare, 1) ? { key: this.keyText(), pathId, labels } : unknownType();
  }

  readKey(reader: Reader, into: AnyNlri, labels?: PackedLabels): void {
    this.readKeyFields(reader);
    into["route-distinguisher"] = formatRouteDistinguisher(bare, 1);
    into.prefix = this.prefixText();
    if (labels !== undefined) into["label-stack"] = unpackLabelStack(labels);
  }

  writeRoute(writer: Writer, route: AnyNlri, withdrawn: boolean): void {
    const start = writer.at;
    const labels = withdrawn ? undefined : this.packLabels(writer, route);
    this.writeBare(writer, route);
    this.finishRoute(writer, start, labels);
  }

  writeId(writer: Writer, { key: text, labels }: RouteId, withdrawn: boolean): void {
    const start = writer.at;
    writer.base64(text, "route-key");
    if (!this.keyToBare(writer, start)) writer.refuse(text, "one whole route", "route-key");
    if (this.labelled && !withdrawn && labels === undefined) writer.missing("a label in label-stack");
    this.finishRoute(writer, start, withdrawn ? undefined : labels);
  }

  writeKey(writer: Writer, route: AnyNlri): void {
    this.writeBare(writer, route);
  }

  packLabels(writer: Writer, route: AnyNlri): PackedLabels | undefined {
    return packLabelStack(writer, route["label-stack"]);
  }

  /** Writes the RFC form without labels. */
  private writeBare(writer: Writer, { "route-distinguisher": distinguisher, prefix }: AnyNlri): void {
    const start = writer.reserve(1);
    writeRouteDistinguisher(writer, distinguisher);
    if (prefix === undefined) return writer.missing("prefix");
    const slash = prefix.indexOf("/");
    const length = prefix.slice(slash + 1);
    const bits = Number(length);
    const addressAt = writer.at;
    if (slash < 0 || !PREFIX_LENGTH.test(length) || bits > 8 * this.addressSize || !this.writeAddress(writer, prefix)) {
      return writer.refuse(prefix, `an ${versionName(this.addressSize)} prefix, as this table needs`, "prefix");
    }
    writer.at = addressAt + octetsFor(bits);
    clearTrailingBits(writer.bytes, writer.at, bits);
    writer.bytes[start] = RD_BITS + bits;
  }

  protected readKeyFields(reader: Reader): void {
    const bits = reader.u8("route length");
    this.readPrefix(reader, reader.take(RD_SIZE, "route distinguisher"), bits - RD_BITS);
  }

  protected keyText(): string {
    return encodeBase64(bare, 0, 1 + octetsFor(bare[0]!));
  }

  /** Turns the key that was written from `start` on into the RFC form without labels. False if it is no key. */
  protected keyToBare(writer: Writer, start: number): boolean {
    return writer.at - start === 1 + octetsFor(writer.bytes[start]!);
  }

  /** Reads one route into `bare`, and returns its labels. */
  protected readFields(reader: Reader, withdrawn: boolean): PackedLabels | undefined {
    const bits = reader.u8("route");
    if (reader.fields) reader.explain("length in bits");
    const outerEnd = reader.narrow(octetsFor(bits), "the route");
    reader.depth++;
    const count = this.labelled ? labelCount(reader, withdrawn) : 0;
    const labels = count === 0 ? undefined : readLabels(reader, count, withdrawn);
    this.readPrefix(reader, this.skipDistinguisher(reader), bits - 8 * LABEL_SIZE * count - RD_BITS);
    reader.depth--;
    reader.widen(outerEnd, "the route");
    return labels;
  }

  /** Returns its offset. Its text is made only for a trace. */
  protected skipDistinguisher(reader: Reader): number {
    if (reader.fields === undefined) return reader.take(RD_SIZE, "route distinguisher");
    readRouteDistinguisher(reader);
    return reader.at - RD_SIZE;
  }

  /** Reads a prefix of `bits`, and fills `bare`. */
  protected readPrefix(reader: Reader, distinguisherAt: number, bits: number): void {
    const { bytes } = reader;
    const size = this.addressSize;
    if (bits < 0 || bits > 8 * size) reader.fail(`an ${versionName(size)} prefix cannot have ${bits} bits`);
    const length = octetsFor(bits);
    const at = reader.take(length, "prefix");
    bare[0] = RD_BITS + bits;
    for (let index = 0; index < RD_SIZE; index++) bare[1 + index] = bytes[distinguisherAt + index]!;
    for (let index = 0; index < size; index++) bare[PREFIX_AT + index] = index < length ? bytes[at + index]! : 0;
    clearTrailingBits(bare, PREFIX_AT + length, bits);
    if (reader.fields) reader.note(at, "prefix", this.prefixText());
  }

  /** Turns the bare form that was written from `start` on into the route. */
  protected finishRoute(writer: Writer, start: number, labels: PackedLabels | undefined): void {
    if (!this.labelled || writer.errors.length > 0) return;
    const length = writer.at - start;
    for (let index = 0; index < length; index++) bare[index] = writer.bytes[start + index]!;
    writer.at = start + 1;
    const bits = bare[0]! + 8 * LABEL_SIZE * writeLabels(writer, labels);
    if (bits > LONGEST_ROUTE_BITS) {
      writer.fail(`with its labels the route has ${bits} bits; at most ${LONGEST_ROUTE_BITS} fit`, "label-stack");
    }
    writer.bytes[start] = bits;
    writer.append(bare, 1, length);
  }

  private writeAddress(writer: Writer, prefix: string): boolean {
    return writer.tryAddress(prefix.slice(0, prefix.indexOf("/")), this.addressSize) !== 0;
  }

  private prefixText(): string {
    return formatPrefix(bare, PREFIX_AT, this.addressSize, bare[0]! - RD_BITS);
  }
}

/** The model has no text for such a route distinguisher. */
function unknownType(): Objection {
  return `route distinguisher type ${u16At(bare, 1)} is unknown`;
}

/** The bits that fill the last octet of a prefix are irrelevant, so they must not tell two routes apart. */
function clearTrailingBits(bytes: Uint8Array, end: number, bits: number): void {
  if (bits % 8 !== 0) bytes[end - 1]! &= 0xff00 >> (bits % 8);
}
