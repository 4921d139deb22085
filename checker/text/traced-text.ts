import type { Position } from "../../runtime/yang/text.js";

/** Text cut out of a file, and perhaps rewritten, that still knows where each character came from. */
export interface TracedText {
  readonly text: string;
  /** The offset in the file of the character at an offset of `text`. */
  origin(offset: number): number;
}

export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** An error at an offset of the file being read. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

/** Text that stands in its file as it is, from `start` on. */
export function traced(text: string, start = 0): TracedText {
  return { text, origin: (offset) => start + offset };
}

/** Text that is not in its file as it is, and is blamed on one place. */
export function pinned(text: string, origin: number): TracedText {
  return { text, origin: () => origin };
}

export function slice(source: TracedText, start: number, end?: number): TracedText {
  return { text: source.text.slice(start, end), origin: (offset) => source.origin(start + offset) };
}

export function trim(source: TracedText): TracedText {
  return slice(source, source.text.length - source.text.trimStart().length, source.text.trimEnd().length);
}

export function concatenate(pieces: readonly TracedText[]): TracedText {
  const starts: number[] = [];
  let length = 0;
  for (const { text } of pieces) {
    starts.push(length);
    length += text.length;
  }
  const origin = (offset: number): number => {
    const index = lastAtOrBefore(starts, offset);
    return pieces[index]?.origin(offset - starts[index]!) ?? 0;
  };
  return { text: pieces.map(({ text }) => text).join(""), origin };
}

/** Applies edits that are in order and do not overlap. New text is traced to the start of what it replaces. */
export function applyEdits(source: TracedText, edits: readonly Edit[]): TracedText {
  const starts: number[] = [];
  let text = "";
  let copied = 0;
  for (const edit of edits) {
    text += source.text.slice(copied, edit.start);
    starts.push(text.length);
    text += edit.text;
    copied = edit.end;
  }
  const origin = (offset: number): number => {
    const index = lastAtOrBefore(starts, offset);
    const edit = edits[index];
    if (!edit) return source.origin(offset);
    const beyond = offset - (starts[index] ?? 0) - edit.text.length;
    return source.origin(beyond < 0 ? edit.start : edit.end + beyond);
  };
  return { text: text + source.text.slice(copied), origin };
}

/** Like `String.replaceAll`; a replacement of `undefined` keeps the match. */
export function replaceAll(
  source: TracedText,
  pattern: RegExp,
  replacement: (match: RegExpExecArray) => string | undefined,
): TracedText {
  const edits: Edit[] = [];
  for (const match of source.text.matchAll(pattern)) {
    const text = replacement(match);
    if (text !== undefined) edits.push({ start: match.index, end: match.index + match[0].length, text });
  }
  return applyEdits(source, edits);
}

/** Converts between offsets and positions, both in UTF-16 code units. */
export class LineIndex {
  private readonly starts = [0];

  constructor(text: string) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.starts.push(match.index + match[0].length);
  }

  positionOf(offset: number): Position {
    const index = lastAtOrBefore(this.starts, offset);
    return { line: index + 1, column: offset - (this.starts[index] ?? 0) + 1 };
  }

  offsetOf({ line = 1, column = 1 }: Partial<Position>): number {
    return (this.starts[line - 1] ?? 0) + column - 1;
  }
}

/** The index of the last of some ascending numbers that is at most `limit`, or -1. */
function lastAtOrBefore(ascending: readonly number[], limit: number): number {
  let low = 0;
  let high = ascending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((ascending[middle] ?? 0) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}
