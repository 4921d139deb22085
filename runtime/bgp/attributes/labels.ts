// MPLS label fields, and the PE Distinguisher Labels attribute (RFC 6514, section 8).
import type { PeLabel } from "../model.js";
import { addressSize, IPV4_SIZE, IPV6_SIZE, versionName } from "../octets/address.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { readEntries } from "./frame.js";

type Labelled = Partial<Pick<PeLabel, "mpls-label" | "yangcast-mvpn:label-low-bits">>;

const FIELD_SIZE = 3;
const LARGEST_LABEL = 0xfffff;
const LOW_BITS = 0xf;

/** Sets the members of `into` whose part of the field is not zero. */
export function readLabel(reader: Reader, into: Labelled): void {
  const { bytes } = reader;
  const at = reader.take(FIELD_SIZE, "MPLS label");
  const label = reader.note(at, "MPLS label", (bytes[at]! << 12) | (bytes[at + 1]! << 4) | (bytes[at + 2]! >> 4));
  const lowBits = bytes[at + 2]! & LOW_BITS;
  if (label !== 0) into["mpls-label"] = label;
  if (lowBits === 0) return;
  into["yangcast-mvpn:label-low-bits"] = lowBits;
  reader.explain(`low bits ${lowBits}`);
}

export function writeLabel(writer: Writer, holder: Labelled): void {
  const label = writer.bounded(holder["mpls-label"] ?? 0, LARGEST_LABEL, "mpls-label");
  const lowBits = writer.bounded(holder["yangcast-mvpn:label-low-bits"] ?? 0, LOW_BITS, "yangcast-mvpn:label-low-bits");
  writer.u16(label >> 4);
  writer.u8((label << 4) | lowBits);
}

/** `likelySize` is the size of the carrying route's originator. It decides where both sizes fit the length. */
export function readPeLabels(reader: Reader, likelySize: number): PeLabel[] {
  const otherSize = likelySize === IPV4_SIZE ? IPV6_SIZE : IPV4_SIZE;
  const fits = (candidate: number): boolean => reader.left % (candidate + FIELD_SIZE) === 0;
  const size = !fits(likelySize) && fits(otherSize) ? otherSize : likelySize;
  return readEntries(reader, size + FIELD_SIZE, () => {
    const entry: PeLabel = { "pe-address": reader.address(size, "PE address"), "mpls-label": 0 };
    readLabel(reader, entry);
    return entry;
  });
}

export function writePeLabels(writer: Writer, entries: readonly PeLabel[]): void {
  const expected = addressSize(entries[0]?.["pe-address"] ?? "");
  writer.each("pe-distinguisher-label-attribute", entries, (_, entry) => {
    const size = writer.address(entry["pe-address"], "pe-address");
    if (size !== 0 && size !== expected) writer.fail(`must be ${versionName(expected)}, as the first is`, "pe-address");
    writeLabel(writer, entry);
  });
}
