// The digits in one line of pasted hex.
import { quote } from "../yang/text.js";

export class NotHex {
  constructor(
    /** From 0. */
    readonly index: number,
    readonly reason: string,
  ) {}
}

const ONLY_DIGITS = /^[0-9a-f]*$/i;
const ONLY_PAIRS = /^(?:[0-9a-f]{2}|[\s:])*$/i;
const WORD = /(0x|\\x)?([0-9a-f]+)(?!(?<=0)x)|[\s:,.\-"'`[\]{}()\u200b]+|\\\s*$|(#|\/\/|;)/iy;
const DUMP_WORD = /\s*((?:[0-9a-f]{2})+)(?:-(?=[0-9a-f]{2})|(?![^\s|]))/iy;
const WIDE_GAP = /^(\s{2}|\t|\s*[|>])/;
/** Too short to be sure of, or a run of 0x33, which is the code of "3". */
const MAY_SPELL_BY_CHANCE = /^(.{0,4}|3+)$/;
const TEXT_COLUMN_FRAME = /^[|>](.*)[|<]$/s;

/** A line without an offset. Only its first and last group may have an odd count, as when it was wrapped there. */
export function plainDigits(line: string): string | NotHex {
  if (ONLY_DIGITS.test(line)) return line;
  if (ONLY_PAIRS.test(line)) return line.replace(/[\s:]/g, "");
  let digits = "";
  let oddGroupAt: number | undefined;
  for (let at = 0; at < line.length; at = WORD.lastIndex) {
    WORD.lastIndex = at;
    const [word, prefix, group, comment] = WORD.exec(line) ?? [];
    if (word === undefined) return notADigit(line, at);
    if (comment) break;
    if (group === undefined) continue;
    if (oddGroupAt !== undefined) return new NotHex(oddGroupAt, "this group has an odd number of hex digits");
    const padded = prefix && group.length === 1 ? `0${group}` : group;
    if (padded.length % 2 === 1 && digits !== "") oddGroupAt = at;
    digits += padded;
  }
  return digits;
}

/** The groups of digits from `start` of a dump's line, without the column that shows them as text. */
export function dumpGroups(line: string, start: number): string[] | NotHex {
  const groups: string[] = [];
  const ends: number[] = [];
  DUMP_WORD.lastIndex = start;
  for (let word = DUMP_WORD.exec(line); word; word = DUMP_WORD.exec(line)) {
    groups.push(word[1]!);
    ends.push(DUMP_WORD.lastIndex);
  }
  const end = ends.at(-1) ?? start;
  const rest = line.slice(end);
  const isAllHex = rest.trim() === "";
  // The text column can look like hex. What gives it away is that it spells the bytes before it.
  const bytes = hexToBytes(groups.join(""));
  for (let count = groups.length, length = bytes.length; count > 0; length -= groups[--count]!.length / 2) {
    const column = line.slice(ends[count - 1]);
    if (isAllHex && !WIDE_GAP.test(column) && MAY_SPELL_BY_CHANCE.test(columnText(column))) continue;
    if (spells(column, bytes.subarray(0, length))) return groups.slice(0, count);
  }
  // A column that no longer fits, as after a byte was edited, is known by its place and size.
  if (isAllHex || (WIDE_GAP.test(rest) && columnText(rest).length <= bytes.length)) return groups;
  return notADigit(line, end + Math.max(rest.search(/[^\s0-9a-f]/i), rest.search(/\S/)));
}

export function hexToBytes(digits: string): Uint8Array {
  const bytes = new Uint8Array(digits.length >> 1);
  for (let index = 0; index < bytes.length; index++) {
    bytes[index] = (digitValue(digits.charCodeAt(2 * index)) << 4) | digitValue(digits.charCodeAt(2 * index + 1));
  }
  return bytes;
}

function digitValue(code: number): number {
  return code <= 0x39 ? code - 0x30 : (code | 0x20) - 0x57;
}

/** Spaces are dropped, since tools add them in the middle and editors trim them at the ends. */
function columnText(column: string): string {
  return column.trim().replace(TEXT_COLUMN_FRAME, "$1").replace(/\s/g, "");
}

function spells(column: string, bytes: Uint8Array): boolean {
  const text = columnText(column).replaceAll("·", ".");
  if (text === "" || text.length > bytes.length) return false;
  const shown = (space: string): string =>
    Array.from(bytes, (byte) =>
      byte === 0x20 ? space : byte > 0x20 && byte < 0x7f ? String.fromCharCode(byte) : ".",
    ).join("");
  return text === shown("") || text === shown(".");
}

function notADigit(line: string, index: number): NotHex {
  const character = String.fromCodePoint(line.codePointAt(index)!);
  if (ONLY_DIGITS.test(character)) return new NotHex(index, "this group has an odd number of hex digits");
  return new NotHex(index, `${quote(character)} is not a hex digit`);
}
