// NETCONF's two framings (RFC 6242 section 4), as a saved session still has them.
import { afterSpace } from "../text/position.js";

/** A stretch of the file. */
export interface Piece {
  readonly start: number;
  readonly end: number;
}

export interface Frames {
  /** Each message as the pieces that make it up. */
  readonly messages: readonly (readonly Piece[])[];
  /** The offset of the first chunk header whose size is wrong, as after the file was reformatted. */
  readonly wrongSizeAt: number | undefined;
}

const END_MARKER = "]]>]]>";
const CHUNK_HEADER = /(?:^|\r\n|\n|\r)#(?:([1-9]\d{0,9})(?:\r\n|\n|\r)|#(?=[\r\n]|$))/;
const FIRST_CHUNK = /^\s*#[1-9]\d{0,9}[\r\n]/;
const NETCONF_START = /<(?:[\w.-]+:)?(?:hello|rpc|rpc-reply|notification)[\s>]/;
const SNIFFED_BYTES = 512;

/** Undefined for a text with no framing. */
export function readFrames(bytes: Uint8Array): Frames | undefined {
  const head = asciiText(bytes, 0, SNIFFED_BYTES);
  const isFramed =
    FIRST_CHUNK.test(head) ||
    (/^\s*</.test(head) &&
      (asciiText(bytes, bytes.length - SNIFFED_BYTES, bytes.length)
        .trimEnd()
        .endsWith(END_MARKER) ||
        (NETCONF_START.test(head) && indexOfText(bytes, END_MARKER, 0) >= 0)));
  if (!isFramed) return undefined;
  const messages: Piece[][] = [];
  let wrongSizeAt: number | undefined;
  for (let at = afterSpace(bytes, 0); at < bytes.length; at = afterSpace(bytes, at)) {
    if (!FIRST_CHUNK.test(asciiText(bytes, at, at + 16))) {
      const end = indexOfText(bytes, END_MARKER, at);
      messages.push([{ start: at, end: end < 0 ? bytes.length : end }]);
      at = end < 0 ? bytes.length : end + END_MARKER.length;
      continue;
    }
    const chunked = readChunks(bytes, at);
    messages.push(chunked.pieces);
    wrongSizeAt ??= chunked.wrongSizeAt;
    at = chunked.end;
  }
  return { messages, wrongSizeAt };
}

function readChunks(
  bytes: Uint8Array,
  from: number,
): { pieces: Piece[]; end: number; wrongSizeAt: number | undefined } {
  const pieces: Piece[] = [];
  let wrongSizeAt: number | undefined;
  let at = from;
  for (let header = headerAt(bytes, at); header; header = headerAt(bytes, at)) {
    const start = at + header[0].length;
    if (header[1] === undefined) return { pieces, end: start, wrongSizeAt };
    const size = Number(header[1]);
    // The line ends may have been changed since the size was counted.
    const exact = [start + size, afterLineFeedText(bytes, start, size)].find(
      (end) => end === bytes.length || (isLineEnd(bytes[end]) && headerAt(bytes, end)),
    );
    if (exact === undefined) wrongSizeAt ??= afterSpace(bytes, at);
    at = exact ?? nextHeader(bytes, start);
    pieces.push({ start, end: at });
  }
  return { pieces, end: at, wrongSizeAt };
}

function headerAt(bytes: Uint8Array, at: number): RegExpExecArray | undefined {
  const header = CHUNK_HEADER.exec(asciiText(bytes, at, at + 16));
  return header?.index === 0 ? header : undefined;
}

function nextHeader(bytes: Uint8Array, from: number): number {
  let at = from;
  while (at < bytes.length && !(isLineEnd(bytes[at]) && headerAt(bytes, at))) at++;
  return at;
}

/** The end of `size` bytes when each CRLF counts as one. It is not looked for past a header, so reading stays linear. */
function afterLineFeedText(bytes: Uint8Array, start: number, size: number): number {
  let at = start;
  for (let left = size; left > 0 && at < bytes.length; left--) {
    if (isLineEnd(bytes[at]) && bytes[at + (bytes[at + 1] === 0x0a ? 2 : 1)] === 0x23 && headerAt(bytes, at)) return -1;
    at += bytes[at] === 0x0d && bytes[at + 1] === 0x0a ? 2 : 1;
  }
  return at;
}

function isLineEnd(byte: number | undefined): boolean {
  return byte === 0x0a || byte === 0x0d;
}

function asciiText(bytes: Uint8Array, start: number, end: number): string {
  return String.fromCharCode(...bytes.subarray(Math.max(0, start), end));
}

function indexOfText(bytes: Uint8Array, text: string, from: number): number {
  const first = text.charCodeAt(0);
  let at = bytes.indexOf(first, from);
  while (at >= 0 && asciiText(bytes, at, at + text.length) !== text) at = bytes.indexOf(first, at + 1);
  return at;
}
