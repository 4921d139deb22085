// The flags, code and length around each attribute's value.

import { listOf } from "../octets/lists.js";
import { type Reader, u16At } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { attributeName, describeFlags, EXTENDED_LENGTH, OPTIONAL_TRANSITIVE, requiredFlags } from "./codes.js";

const SHORT_HEADER = 3;
const LONGEST_SHORT_VALUE = 255;

/** Where one attribute lies in a message. */
export class Span {
  flags = 0;
  code = 0;
  start = 0;
  valueStart = 0;
  end = 0;
}

export function headerSize(flags: number): number {
  return flags & EXTENDED_LENGTH ? SHORT_HEADER + 1 : SHORT_HEADER;
}

/** Steps over one attribute, and returns `into`. */
export function readSpan(reader: Reader, into: Span = new Span()): Span {
  const { bytes } = reader;
  const flags = reader.peek();
  const start = reader.take(headerSize(flags), "the attribute's header");
  const code = bytes[start + 1]!;
  const length = flags & EXTENDED_LENGTH ? u16At(bytes, start + 2) : bytes[start + 2]!;
  const end = reader.at + length;
  into.flags = flags;
  into.code = code;
  into.start = start;
  into.valueStart = reader.at;
  into.end = end;
  if (reader.fields) traceHeader(reader, into);
  if (end > reader.end) failOverrun(reader, into);
  reader.at = end;
  return into;
}

function traceHeader(reader: Reader, { flags, code, start, valueStart, end }: Span): void {
  const name = requiredFlags(code) === 0 ? "unknown" : attributeName(code);
  reader.note(start, "attribute", `code ${code} (${name}), ${describeFlags(flags)}, length ${end - valueStart}`);
}

function failOverrun(reader: Reader, { code, start, valueStart, end }: Span): never {
  reader.fail(
    `${attributeName(code)} has length ${end - valueStart}, which runs past the end of the attributes`,
    start,
  );
}

/** What is wrong with a known attribute's flags, if anything. */
export function flagsError(code: number, flags: number): string | undefined {
  const required = requiredFlags(code);
  if (required === 0 || (flags & OPTIONAL_TRANSITIVE) === required) return undefined;
  return `it is flagged ${describeFlags(flags)}, not ${describeFlags(required)}`;
}

/** Points the reader at an attribute's value. */
export function enterSpan(reader: Reader, span: Span): void {
  reader.at = span.valueStart;
  reader.end = span.end;
  reader.depth = 1;
}

/** Starts an attribute. The result goes to `endAttribute` once the value is written. */
export function beginAttribute(writer: Writer, code: number, flags: number = requiredFlags(code)): number {
  const start = writer.reserve(SHORT_HEADER);
  writer.bytes[start] = flags;
  writer.bytes[start + 1] = code;
  return start;
}

/** How many octets `endAttribute` would add now. */
export function pendingGrowth(writer: Writer, start: number): number {
  return writer.at - start - SHORT_HEADER > LONGEST_SHORT_VALUE ? 1 : 0;
}

export function endAttribute(writer: Writer, start: number, member: string): void {
  if (pendingGrowth(writer, start) === 0) return writer.setLength(start + 2, 1, "the attribute", member);
  const end = writer.reserve(1);
  writer.bytes.copyWithin(start + SHORT_HEADER + 1, start + SHORT_HEADER, end);
  writer.bytes[start]! |= EXTENDED_LENGTH;
  writer.setLength(start + 2, 2, "the attribute", member);
}

/** Reads an attribute that is one or more entries of the same size. */
export function readEntries<Entry>(reader: Reader, size: number, read: (reader: Reader) => Entry): Entry[] {
  if (reader.left === 0 || reader.left % size !== 0) {
    reader.fail(`length ${reader.left} is not a non-zero multiple of ${size}`);
  }
  return listOf(reader.left / size, reader, read);
}
