import type { Diagnostic } from "../../runtime/yang/data.js";
import { printable, TextError, toUtf8 } from "../../runtime/yang/text.js";
import { byPosition } from "./report.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
/** How many bytes of a long line are shown on each side of the place. */
const BEFORE = 60;
const AFTER = 80;
const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60\p{Emoji_Presentation}]/gu;

/** A line of the input, safe to print, and how many terminal cells lie before the place in it. */
export interface Excerpt {
  readonly text: string;
  readonly indent: number;
}

/** The excerpt for each diagnostic that has a position, found in one pass and without decoding the whole input. */
export function excerptsOf(source: Uint8Array, diagnostics: readonly Diagnostic[]): Map<Diagnostic, Excerpt> {
  const excerpts = new Map<Diagnostic, Excerpt>();
  const bytes = readable(source);
  let [at, line, column] = [0, 1, 1];
  for (const diagnostic of diagnostics.toSorted(byPosition)) {
    if (diagnostic.line === undefined) continue;
    for (; line < diagnostic.line && at < bytes.length; at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === CARRIAGE_RETURN && bytes[at + 1] !== LINE_FEED)) {
        line++;
        column = 1;
      }
    }
    while (column < (diagnostic.column ?? 1) && !endsLine(bytes[at])) {
      column += (bytes[at] ?? 0) >= 0xf0 ? 2 : 1;
      do at++;
      while (isContinuation(bytes[at]));
    }
    const excerpt = excerptAt(bytes, at);
    if (excerpt.text.trim() !== "") excerpts.set(diagnostic, excerpt);
  }
  return excerpts;
}

function readable(source: Uint8Array): Uint8Array {
  try {
    return toUtf8(source);
  } catch (error) {
    if (error instanceof TextError) return new Uint8Array();
    throw error;
  }
}

function excerptAt(bytes: Uint8Array, at: number): Excerpt {
  let start = at;
  while (at - start < BEFORE && !endsLine(bytes[start - 1])) start--;
  while (start < at && isContinuation(bytes[start])) start++;
  let end = at;
  while (end - at < AFTER && !endsLine(bytes[end])) end++;
  while (end > at && isContinuation(bytes[end])) end--;
  const before = (endsLine(bytes[start - 1]) ? "" : "...") + shown(bytes.subarray(start, at));
  const after = shown(bytes.subarray(at, end)) + (endsLine(bytes[end]) ? "" : "...");
  return { text: before + after, indent: cellsOf(before) };
}

function shown(bytes: Uint8Array): string {
  return printable(new TextDecoder().decode(bytes).replaceAll("\t", "  "));
}

function cellsOf(text: string): number {
  return text.replace(WIDE, "..").replace(/\p{M}/gu, "").replace(/./gu, ".").length;
}

function endsLine(byte: number | undefined): boolean {
  return byte === undefined || byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

function isContinuation(byte: number = 0): boolean {
  return (byte & 0xc0) === 0x80;
}
