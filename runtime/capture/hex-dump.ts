import { EXTENDED_MAX_SIZE } from "../bgp/options.js";
import { dumpGroups, hexToBytes, NotHex } from "./hex-line.js";

const OFFSET = /^\s*(?:0x)?([0-9a-f]{2,16})(:?)(\s+|$)([0-9a-f]*)/i;
/** `od` counts in octal unless told otherwise. */
const RADIXES = [16, 8, 10];
/** No dump is wider, and looking for a text column costs the square of the width. */
const MAX_LINE_LENGTH = 1024;
/** `hexdump` and `od -x` write offsets of this width, and 16-bit words with the low byte first. */
const SWAPPED_OFFSET_WIDTH = 7;

export interface DumpLine {
  /** False when the offset is not where the line before ended. */
  readonly continues: boolean;
  readonly bytes: Uint8Array;
}

interface Previous {
  readonly offset: string;
  readonly bytes: Uint8Array;
  /** A last word may be half padding, which only the next offset shows. So its second byte was kept back. */
  readonly keptBack: boolean;
}

/** Follows the offsets of a dump by xxd, hexdump, od, tcpdump or Wireshark. */
export class HexDump {
  private previous: Previous | undefined;
  private radixes = RADIXES;
  private repeats = false;

  get isOpen(): boolean {
    return this.previous !== undefined;
  }

  /** Undefined for a line that has no offset. Inside a message of plain hex, any digits are data. */
  read(line: string, insideMessage: boolean): DumpLine | NotHex | undefined {
    if (this.previous && line.trim() === "*") {
      this.repeats = true;
      return { continues: true, bytes: new Uint8Array() };
    }
    const match = line.length <= MAX_LINE_LENGTH ? OFFSET.exec(line) : null;
    if (!match || !this.isOffset(match, insideMessage)) return undefined;
    const [head, offset = "", colon, , firstGroup = ""] = match;
    const groups = dumpGroups(line, head.length - firstGroup.length);
    if (groups instanceof NotHex) return groups;
    const swapped = offset.length === SWAPPED_OFFSET_WIDTH && !colon && groups[0]?.length === 4;
    const digits = groups.map((group) => (swapped ? group.slice(2) + group.slice(0, 2) : group)).join("");
    return this.advance({ offset, bytes: hexToBytes(digits), keptBack: swapped });
  }

  /** Ends the dump, and gives the byte that was kept back, if any. */
  close(): Uint8Array {
    const rest = this.previous?.keptBack ? this.previous.bytes.subarray(-1) : new Uint8Array();
    this.previous = undefined;
    this.radixes = RADIXES;
    this.repeats = false;
    return rest;
  }

  private isOffset(
    [, offset = "", colon, gap = "", firstGroup = ""]: RegExpExecArray,
    insideMessage: boolean,
  ): boolean {
    if (/^f+$/i.test(offset)) return false;
    if (this.previous?.offset.length === offset.length) return true;
    if (firstGroup === "") return false;
    if (colon) return offset.length > 2 || !insideMessage;
    if (offset.length < 3 || (insideMessage && !this.previous)) return false;
    return /^0+$/.test(offset) || gap.length > 1 || offset.length > firstGroup.length;
  }

  private advance(line: Previous): DumpLine {
    const between = this.previous && this.bytesBefore(line.offset, this.previous);
    if (!between) this.close();
    this.previous = line;
    this.repeats = false;
    const own = line.keptBack ? line.bytes.subarray(0, -1) : line.bytes;
    return { continues: between !== undefined, bytes: between?.length ? Uint8Array.of(...between, ...own) : own };
  }

  /** What stands between the bytes already given and `offset`; undefined when the offset does not follow. */
  private bytesBefore(offset: string, { offset: earlier, bytes, keptBack }: Previous): number[] | undefined {
    const span = (radix: number): number => Number.parseInt(offset, radix) - Number.parseInt(earlier, radix);
    const given = keptBack ? bytes.length - 1 : bytes.length;
    const fits = (length: number): boolean =>
      this.repeats
        ? length > 0 && length % bytes.length === 0 && length <= EXTENDED_MAX_SIZE
        : length === bytes.length || length === given;
    const radixes = this.radixes.filter((radix) => fits(span(radix)));
    if (radixes.length === 0 || bytes.length === 0) return undefined;
    this.radixes = radixes;
    return Array.from({ length: span(radixes[0]!) - given }, (_, index) => bytes[(given + index) % bytes.length]!);
  }
}
