import type { Aggregator, Segment } from "../model.js";
import { IPV4_SIZE } from "../octets/address.js";
import { listOf } from "../octets/lists.js";
import type { Reader } from "../octets/reader.js";
import type { Writer } from "../octets/writer.js";
import { AS_TRANS } from "./codes.js";

export type AsSize = 2 | 4;

const AS_SET = 1;
const AS_SEQUENCE = 2;
const AS_CONFED_SEQUENCE = 3;
const AS_CONFED_SET = 4;
const SEGMENT_NAMES = [undefined, "AS_SET", "AS_SEQUENCE", "AS_CONFED_SEQUENCE", "AS_CONFED_SET"];
export const LONGEST_SEGMENT = 255;

/** Four octets unless only two fit the path that is about to be read, or `preferred` is two and fits. */
export function guessAsSize(reader: Reader, preferred: AsSize): AsSize {
  const other = preferred === 4 ? 2 : 4;
  return !fits(reader, preferred) && fits(reader, other) ? other : preferred;
}

function fits({ bytes, at: start, end }: Reader, size: AsSize): boolean {
  let at = start;
  while (at + 2 <= end && bytes[at]! >= AS_SET && bytes[at]! <= AS_CONFED_SET && bytes[at + 1]! > 0) {
    at += 2 + size * bytes[at + 1]!;
  }
  return at === end;
}

export function readSegments(reader: Reader, size: AsSize): Segment[] {
  if (reader.left === 0) return [];
  const segments = [readSegment(reader, size)];
  while (reader.left > 0) segments.push(readSegment(reader, size));
  return segments;
}

function readSegment(reader: Reader, size: AsSize): Segment {
  const type = reader.u8("segment type");
  reader.explain(SEGMENT_NAMES[type] ?? reader.fail(`segment type ${type} is undefined`, reader.at - 1));
  const count = reader.u8("segment length");
  if (count === 0) reader.fail("a segment is empty", reader.at - 1);
  const numbers = listOf(count, reader, size === 4 ? readWideAs : readShortAs);
  const segment = type === AS_SET || type === AS_CONFED_SET ? { "as-set": numbers } : { "as-sequence": numbers };
  return type >= AS_CONFED_SEQUENCE ? { ...segment, "yangcast-mvpn:confederation": [null] } : segment;
}

function readWideAs(reader: Reader): number {
  return reader.u32("AS number");
}

function readShortAs(reader: Reader): number {
  return reader.u16("AS number");
}

export function readAggregator(reader: Reader, size: AsSize): Aggregator {
  const as = size === 4 ? readWideAs(reader) : readShortAs(reader);
  return { "as-number": as, "network-address": reader.ipv4("aggregator address") };
}

export function writeSegment(writer: Writer, segment: Segment, size: AsSize = 4): void {
  const { "as-sequence": sequence = [], "as-set": set = [] } = segment;
  const isSet = set.length > 0;
  const member = isSet ? "as-set" : "as-sequence";
  const numbers = isSet ? set : sequence;
  if (numbers.length === 0) return;
  if (isSet && sequence.length > 0) writer.fail("a segment is a sequence or a set; give each its own entry", member);
  if (numbers.length > LONGEST_SEGMENT) writer.fail(`a segment holds at most ${LONGEST_SEGMENT} AS numbers`, member);
  if (isConfederation(segment)) writer.u8(isSet ? AS_CONFED_SET : AS_CONFED_SEQUENCE);
  else writer.u8(isSet ? AS_SET : AS_SEQUENCE);
  writer.u8(numbers.length);
  for (const as of numbers) writeAs(writer, as, size, member);
}

function writeAs(writer: Writer, as: number | undefined, size: AsSize, member: string): void {
  writer.uint(size === 2 && isWide(as) ? AS_TRANS : as, size, member);
}

export function writeAggregator(writer: Writer, aggregator: Aggregator, size: AsSize = 4): void {
  writeAs(writer, aggregator["as-number"], size, "as-number");
  writer.address(aggregator["network-address"], "network-address", IPV4_SIZE);
}

export function isWide(as: number = 0): boolean {
  return as > 0xffff;
}

export function isConfederation(segment: Segment): boolean {
  return segment["yangcast-mvpn:confederation"] !== undefined;
}

export function hasWideAs(segment: Segment): boolean {
  return (segment["as-sequence"] ?? segment["as-set"] ?? []).some(isWide);
}

function hopsOf(segment: Segment): number {
  return isConfederation(segment) ? 0 : (segment["as-sequence"]?.length ?? 1);
}

/** The true path, from a two-octet AS_PATH and the AS4_PATH beside it (RFC 6793, section 4.2.3). */
export function mergeAs4Path(path: readonly Segment[], as4Path: readonly Segment[]): Segment[] {
  const tail = as4Path.filter((segment) => !isConfederation(segment));
  const count = (segments: readonly Segment[]): number => segments.reduce((sum, each) => sum + hopsOf(each), 0);
  let wanted = count(path) - count(tail);
  if (wanted < 0) return [...path];
  const head: Segment[] = [];
  for (const segment of path) {
    const hops = hopsOf(segment);
    if (hops > wanted) {
      if (wanted === 0) break;
      return [...head, ...prepend(segment["as-sequence"]?.slice(0, wanted) ?? [], tail)];
    }
    head.push(segment);
    wanted -= hops;
  }
  return [...head, ...tail];
}

function prepend(numbers: number[], path: readonly Segment[]): Segment[] {
  const first = path[0]?.["as-sequence"];
  if (first === undefined || numbers.length + first.length > LONGEST_SEGMENT) {
    return [{ "as-sequence": numbers }, ...path];
  }
  return [{ "as-sequence": [...numbers, ...first] }, ...path.slice(1)];
}
