import { viewOf } from "./byte-queue.js";
import { Frames, MAX_FRAME_LENGTH } from "./frames.js";
import { type Emit, isoTime } from "./items.js";
import { BrokenFile, type Parser } from "./records.js";

const BLOCK = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, enhancedPacket: 6 };
const OPTION = { end: 0, timeResolution: 9, timeOffset: 14 };
const BYTE_ORDER_MAGIC = 0x1a2b3c4d;
const MAX_INTERFACES = 65_536;
/** Of an enhanced or old packet block, before its frame. */
const PACKET_FIELDS_LENGTH = 20;

interface Interface {
  readonly linkType: number;
  ticksPerSecond: bigint;
  offsetSeconds: bigint;
}

interface Section {
  readonly littleEndian: boolean;
  readonly interfaces: Interface[];
}

export function isPcapng(start: DataView): boolean {
  return start.getUint32(0) === BLOCK.section && byteOrder(start, 8) !== undefined;
}

/** True for little-endian. */
function byteOrder(view: DataView, at: number): boolean | undefined {
  return [true, false].find((littleEndian) => view.getUint32(at, littleEndian) === BYTE_ORDER_MAGIC);
}

export function* parsePcapng(emit: Emit): Parser {
  const frames = new Frames(emit);
  let section: Section = { littleEndian: true, interfaces: [] };
  try {
    for (;;) {
      const part = `the block for packet ${frames.number}`;
      const header = viewOf(yield { length: 8, part, optional: true });
      const type = header.getUint32(0, section.littleEndian);
      if (type === BLOCK.section) section = yield* parseSectionStart(part);
      const length = header.getUint32(4, section.littleEndian);
      yield* parseBody(type, length, part, section, frames);
      const repeated = viewOf(yield { length: 4, part }).getUint32(0, section.littleEndian);
      if (repeated !== length)
        throw new BrokenFile(`a block starts with the length ${length} and ends with ${repeated}`);
    }
  } finally {
    frames.end();
  }
}

function* parseSectionStart(part: string): Parser<Section> {
  const littleEndian = byteOrder(viewOf(yield { length: 4, part }), 0);
  if (littleEndian === undefined) throw new BrokenFile("a section header has no byte-order mark");
  return { littleEndian, interfaces: [] };
}

function* parseBody(type: number, blockLength: number, part: string, section: Section, frames: Frames): Parser {
  const length = blockLength - (type === BLOCK.section ? 16 : 12);
  const isPacket = type === BLOCK.enhancedPacket || type === BLOCK.oldPacket || type === BLOCK.simplePacket;
  const skip = !isPacket && type !== BLOCK.interface;
  if (length < 0 || length % 4 !== 0 || (!skip && length > MAX_FRAME_LENGTH)) {
    throw new BrokenFile(`a block declares an impossible length of ${blockLength}`);
  }
  const body = yield { length, part, skip };
  if (type === BLOCK.interface) addInterface(viewOf(body), section);
  else if (type === BLOCK.simplePacket) readSimplePacket(body, section, frames);
  else if (isPacket) readPacket(body, type, section, frames);
}

function addInterface(body: DataView, { littleEndian, interfaces }: Section): void {
  if (body.byteLength < 8) throw new BrokenFile("an interface block is too short");
  if (interfaces.length === MAX_INTERFACES) throw new BrokenFile(`a section has over ${MAX_INTERFACES} interfaces`);
  const added: Interface = { linkType: body.getUint16(0, littleEndian), ticksPerSecond: 10n ** 6n, offsetSeconds: 0n };
  interfaces.push(added);
  for (let at = 8; at + 4 <= body.byteLength; ) {
    const code = body.getUint16(at, littleEndian);
    const length = body.getUint16(at + 2, littleEndian);
    if (code === OPTION.end || at + 4 + length > body.byteLength) return;
    if (code === OPTION.timeOffset && length === 8) added.offsetSeconds = body.getBigInt64(at + 4, littleEndian);
    if (code === OPTION.timeResolution && length === 1) {
      const resolution = body.getUint8(at + 4);
      added.ticksPerSecond = (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f);
    }
    at += 4 + 4 * Math.ceil(length / 4);
  }
}

function readSimplePacket(body: Uint8Array, { littleEndian, interfaces: [source] }: Section, frames: Frames): void {
  if (body.length < 4) return frames.reject("the packet's block is too short");
  if (!source) return frames.reject("the packet comes before any interface is described");
  frames.accept(body.subarray(4, 4 + viewOf(body).getUint32(0, littleEndian)), source.linkType, () => undefined);
}

function readPacket(body: Uint8Array, type: number, { littleEndian, interfaces }: Section, frames: Frames): void {
  const view = viewOf(body);
  const field = (at: number): number => view.getUint32(at, littleEndian);
  if (body.length < PACKET_FIELDS_LENGTH || PACKET_FIELDS_LENGTH + field(12) > body.length) {
    return frames.reject("the packet's block is too short");
  }
  const id = type === BLOCK.oldPacket ? view.getUint16(0, littleEndian) : field(0);
  const source = interfaces[id];
  if (!source) return frames.reject(`the packet is from interface ${id}, which the file does not describe`);
  const frame = body.subarray(PACKET_FIELDS_LENGTH, PACKET_FIELDS_LENGTH + field(12));
  frames.accept(frame, source.linkType, () => timeOf((BigInt(field(4)) << 32n) | BigInt(field(8)), source));
}

function timeOf(ticks: bigint, { ticksPerSecond, offsetSeconds }: Interface): string | undefined {
  const digits = ticksPerSecond > 10n ** 6n ? 9 : 6;
  const fraction = ((ticks % ticksPerSecond) * 10n ** BigInt(digits)) / ticksPerSecond;
  return isoTime(Number(ticks / ticksPerSecond + offsetSeconds), String(fraction).padStart(digits, "0"));
}
