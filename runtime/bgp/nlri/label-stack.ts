// The labels before a VPN-IP route's route distinguisher (RFC 8277, section 2).
import type { PackedLabels } from "../messages.js";
import type { LabelStack } from "../model.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { hasKnownType, RD_SIZE } from "./route-distinguisher.js";

export const LABEL_SIZE = 3;
const LARGEST_LABEL = 0xfffff;
const BOTTOM_OF_STACK = 1;
/** What a withdrawal has in place of its labels. Some routers send zero, and some the labels. */
const NO_LABEL = 0x800000;
const SEPARATOR = " ";

function fieldAt(bytes: Uint8Array, at: number): number {
  return (bytes[at]! << 16) | (bytes[at + 1]! << 8) | bytes[at + 2]!;
}

/**
 * How many labels start the route that fills the reader. RFC 3107 ends a stack with the bottom-of-stack bit, but RFC
 * 8277 has that bit ignored on a single label. So there is a stack only if a route distinguisher follows its bottom.
 */
export function labelCount({ bytes, at, end }: Reader, withdrawn: boolean): number {
  const first = fieldAt(bytes, at);
  if (first & BOTTOM_OF_STACK || (withdrawn && (first === NO_LABEL || first === 0))) return 1;
  for (let next = at + 2 * LABEL_SIZE; next + RD_SIZE <= end; next += LABEL_SIZE) {
    if (bytes[next - 1]! & BOTTOM_OF_STACK) return hasKnownType(bytes, next) ? (next - at) / LABEL_SIZE : 1;
  }
  return 1;
}

export function readLabels(reader: Reader, count: number, withdrawn: boolean): PackedLabels | undefined {
  if (withdrawn) return void reader.skip(count * LABEL_SIZE, "label field, ignored");
  if (count === 1) return readOne(reader);
  return Array.from({ length: count }, () => readOne(reader)).join(SEPARATOR);
}

function readOne(reader: Reader): number {
  const at = reader.take(LABEL_SIZE, "MPLS label");
  return reader.note(at, "MPLS label", fieldAt(reader.bytes, at) >> 4);
}

/** Returns the number of labels. Without any, it writes the field of a withdrawal. */
export function writeLabels(writer: Writer, labels: PackedLabels | undefined): number {
  if (typeof labels !== "string") {
    writeField(writer, labels === undefined ? NO_LABEL : (labels << 4) | BOTTOM_OF_STACK);
    return 1;
  }
  const stack = labels.split(SEPARATOR);
  for (const label of stack) writeField(writer, Number(label) << 4);
  writer.bytes[writer.at - 1]! |= BOTTOM_OF_STACK;
  return stack.length;
}

function writeField(writer: Writer, field: number): void {
  writer.u16(field >> 8);
  writer.u8(field);
}

export function packLabelStack(writer: Writer, stack: LabelStack = []): PackedLabels {
  const labels: number[] = [];
  if (stack.length === 0) writer.missing("a label in label-stack");
  writer.each("label-stack", stack, (_, entry) => {
    labels.push(writer.bounded(entry["label-value"], LARGEST_LABEL, "label-value"));
  });
  return labels.length > 1 ? labels.join(SEPARATOR) : (labels[0] ?? 0);
}

export function unpackLabelStack(labels: PackedLabels): LabelStack {
  if (typeof labels === "number") return [{ "label-value": labels }];
  return labels.split(SEPARATOR).map((label) => ({ "label-value": Number(label) }));
}
