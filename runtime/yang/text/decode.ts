// The one place where bytes become text.
import { errorAt, TextError } from "./position.js";
import { quote } from "./printable.js";

export { TextError };

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const START = { line: 1, column: 1 };
const DECLARED_ENCODING = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']*)["']/;
/** Windows-1252 from 0x80 to 0x9f, which some Node releases decode as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
const TRANSCODE_BLOCK = 1 << 20;

/** A file's text, by its byte-order mark, its zero bytes or its XML declaration, else as UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  const text = toUtf8(bytes);
  return utf8Slice(text, 0, text.length);
}

/** The same text as UTF-8 with no mark. Bytes that need no change are not copied, and `utf8Slice` checks them. */
export function toUtf8(input: Uint8Array | string): Uint8Array {
  if (typeof input === "string") return withoutMark(encodeWhole(input));
  const encoding = wideEncoding(input) ?? declaredEncoding(input);
  if (encoding === undefined) return withoutMark(input);
  return withoutMark(transcode(input, encoding));
}

export function utf8Slice(bytes: Uint8Array, start: number, end: number): string {
  try {
    return utf8.decode(bytes.subarray(start, end));
  } catch (error) {
    if (!(error instanceof TypeError)) throw errorAt(bytes, start, "the text is too long to hold", "too-big");
    const at = start + firstInvalidByte(bytes.subarray(start, end));
    const byte = `0x${bytes[at]!.toString(16)}`;
    throw errorAt(bytes, at, `byte ${byte} is not UTF-8; save the file as UTF-8, or in XML declare its encoding`);
  }
}

function firstInvalidByte(bytes: Uint8Array): number {
  const mended = new TextEncoder().encode(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes));
  let at = 0;
  while (at < bytes.length && mended[at] === bytes[at]) at++;
  // The replacement character may begin as the bad sequence does.
  while (at > 0 && (mended[at]! & 0xc0) === 0x80) at--;
  return at;
}

function encodeWhole(text: string): Uint8Array {
  const broken = text.search(/\p{Cs}/u);
  if (broken < 0) return new TextEncoder().encode(text);
  const before = new TextEncoder().encode(text.slice(0, broken));
  throw errorAt(before, before.length, "half of a surrogate pair is no character");
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  // A plain view, because a Buffer's `subarray` is slow and would make every reader polymorphic.
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
}

/** The UTF-16 or UTF-32 form that the first four bytes show, if any. */
export function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0 && b === 0 && (c === 0xfe ? d === 0xff : c === 0 && d !== 0)) return "utf-32be";
  if (c === 0 && d === 0 && (a === 0xff ? b === 0xfe : a !== 0 && b === 0)) return "utf-32le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b !== 0 && c === 0)) return "utf-16be";
  if ((a === 0xff && b === 0xfe) || (a !== 0 && b === 0 && d === 0)) return "utf-16le";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const label = DECLARED_ENCODING.exec(String.fromCharCode(...bytes.subarray(0, 200)))?.[1]?.toLowerCase();
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says: .NET writes such files.
  return label === undefined || /^(utf-?(8|16|32)|unicode|(us-)?ascii)/.test(label) ? undefined : label;
}

function transcode(bytes: Uint8Array, encoding: string): Uint8Array {
  const decode = blockDecoder(encoding);
  const parts: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += TRANSCODE_BLOCK) {
    const text = decode(bytes.subarray(at, at + TRANSCODE_BLOCK), at + TRANSCODE_BLOCK < bytes.length);
    const broken = text.indexOf("\ufffd");
    parts.push(new TextEncoder().encode(broken < 0 ? text : text.slice(0, broken)));
    if (broken >= 0) {
      const before = withoutMark(concatenate(parts));
      throw errorAt(before, before.length, `the bytes here are not ${encoding}, which the file is marked as`);
    }
  }
  return concatenate(parts);
}

/** Decodes a stream block by block; bad bytes become U+FFFD. UTF-32 blocks must hold whole characters. */
export function blockDecoder(encoding: string): (block: Uint8Array, more: boolean) => string {
  if (encoding.startsWith("utf-32")) return (block) => decodeUtf32(block, encoding === "utf-32le");
  try {
    const decoder = new TextDecoder(encoding, { ignoreBOM: true });
    const decode = (block: Uint8Array, stream: boolean): string => decoder.decode(block, { stream });
    if (decoder.encoding !== "windows-1252") return decode;
    return (block, more) => decode(block, more).replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]!);
  } catch {
    throw new TextError(`the declared encoding ${quote(encoding)} is not known; save the file as UTF-8`, START);
  }
}

function decodeUtf32(block: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(block.buffer, block.byteOffset, block.length);
  let text = "";
  for (let at = 0; at < block.length; at += 4) {
    const code = at + 4 <= block.length ? view.getUint32(at, littleEndian) : Infinity;
    text += code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff) ? "\ufffd" : String.fromCodePoint(code);
  }
  return text;
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}
