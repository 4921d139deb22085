// Reads JSON token by token, with exact positions and a cause for each error. `JSON.parse` gives neither, but is far
// faster, so this is used only for the outline of a large payload and for text that has something to report.
import { DEEPEST_NESTING, LONGEST_TOKEN, MOST_MEMBERS, TOO_DEEP, TOO_LONG, TOO_WIDE } from "../data/limits.js";
import { RawNumber } from "../data/values.js";
import { byteSet } from "../text/byte-set.js";
import { utf8Slice } from "../text/decode.js";
import { afterSpace, errorAt, type TextError } from "../text/position.js";
import { printable, quote } from "../text/printable.js";

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const OPEN_BRACE = 0x7b;
export const OPEN_BRACKET = 0x5b;
export const COLON = 0x3a;
const COMMA = 0x2c;
/** A closing brace or bracket is this far from its opening one in ASCII. */
export const TO_CLOSE = 2;

const NUMBER = /^-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;
const LITERALS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
]);
const IN_WORD = byteSet("azAZ09__++-.");

export class JsonCursor {
  /** The same bytes, to be read several at a time. */
  readonly words: DataView;

  constructor(
    readonly bytes: Uint8Array,
    public at: number = 0,
    public depth: number = 0,
  ) {
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The next byte that is not white space. */
  peek(): number | undefined {
    this.at = afterSpace(this.bytes, this.at);
    return this.bytes[this.at];
  }

  /** Calls `readValue` at each member's value, which it must skip. */
  members(readValue: (name: string, offset: number) => void): void {
    this.items((index) => {
      if (this.peek() !== QUOTE) this.unexpected("a member's name in double quotes");
      if (index === MOST_MEMBERS) this.fail(TOO_WIDE, this.at, "too-big");
      const offset = this.at;
      const name = this.string();
      if (this.peek() !== COLON) this.unexpected('":"');
      this.at++;
      readValue(name, offset);
    });
  }

  /** At an opening brace or bracket, calls `readItem` at each item up to the closing one. */
  items(readItem: (index: number) => void): void {
    if (++this.depth > DEEPEST_NESTING) this.fail(TOO_DEEP, this.at, "too-big");
    const close = this.bytes[this.at++]! + TO_CLOSE;
    for (let index = 0; this.peek() !== close; index++) {
      if (index > 0) {
        if (this.peek() !== COMMA) this.unexpected(`"," or "${String.fromCharCode(close)}"`);
        const comma = this.at++;
        if (this.peek() === close) this.fail("JSON allows no trailing comma; remove it", comma);
      }
      readItem(index);
    }
    this.at++;
    this.depth--;
  }

  scalar(): unknown {
    if (this.peek() === QUOTE) return this.string();
    const word = this.word();
    const number = NUMBER.exec(word);
    if (!number && !LITERALS.has(word)) this.unexpected("a value");
    this.at += word.length;
    if (!number) return LITERALS.get(word);
    const isExact = Number.isSafeInteger(Number(word)) && (number[1] === undefined || number[2] !== undefined);
    return isExact ? Number(word) : new RawNumber(word);
  }

  skip(): void {
    const first = this.peek();
    if (first === OPEN_BRACE) this.members(() => this.skip());
    else if (first === OPEN_BRACKET) this.items(() => this.skip());
    else this.scalar();
  }

  end(): void {
    if (this.peek() !== undefined) this.unexpected("the end of the text after the payload");
  }

  private string(): string {
    const { bytes } = this;
    const start = this.at;
    let escapes = false;
    for (let byte = bytes[++this.at]; byte !== QUOTE; byte = bytes[++this.at]) {
      if (byte === undefined || byte === 0x0a || byte === 0x0d) this.unclosedString(start);
      if (byte < 0x20) this.fail(`a string holds a raw ${printable(String.fromCharCode(byte))}; escape it`, this.at);
      if (this.at - start > LONGEST_TOKEN) this.fail(TOO_LONG, start, "too-big");
      if (byte !== BACKSLASH) continue;
      const escape = String.fromCharCode(...bytes.subarray(this.at, this.at + 6));
      if (!/^\\(["\\/bfnrt]|u[0-9a-fA-F]{4})/.test(escape)) {
        this.fail(`JSON has no escape ${quote(escape.slice(0, 2))}; write a backslash as \\\\`, this.at);
      }
      escapes = true;
      this.at++;
    }
    const text = utf8Slice(bytes, start, ++this.at);
    return escapes ? (JSON.parse(text) as string) : text.slice(1, -1);
  }

  private unclosedString(start: number): never {
    const line = new TextDecoder().decode(this.bytes.subarray(start, Math.min(this.at, start + 1000)));
    this.fail(
      `a string is not closed on its line${/[“”]/.test(line) ? "; a curly quote does not close it" : ""}`,
      start,
    );
  }

  private word(): string {
    let end = this.at;
    while (IN_WORD[this.bytes[end] ?? 0]) if (++end - this.at > LONGEST_TOKEN) this.fail(TOO_LONG, this.at, "too-big");
    return utf8Slice(this.bytes, this.at, end);
  }

  private unexpected(expected: string): never {
    if (this.peek() === undefined) this.fail(`the text ends where ${expected} should follow`, this.at);
    let end = this.at + 1;
    while (((this.bytes[end] ?? 0) & 0xc0) === 0x80 && end < this.at + 4) end++;
    const found = this.word() || utf8Slice(this.bytes, this.at, end);
    this.fail(`expected ${expected}, found ${quote(found)}${causeOf(found)}`, this.at);
  }

  private fail(message: string, offset: number, tag?: TextError["tag"]): never {
    throw errorAt(this.bytes, offset, message, tag);
  }
}

function causeOf(found: string): string {
  if (/[‘’“”„]/.test(found)) return ': that is a curly quote, and JSON needs the straight "';
  if (found === "'") return ": JSON needs double quotes, not single ones";
  if (found === "/" || found === "#") return ": JSON has no comments";
  if (/^(\.{3,}|…)$/.test(found)) return ": that stands for something left out; fill it in or remove it";
  if (/^(true|false|null)$/i.test(found) && found !== found.toLowerCase()) return ": JSON writes it in lower case";
  if (/^-?0\d/.test(found)) return ": a JSON number has no leading zero";
  if (/^\s$/.test(found)) return `: that is U+${found.charCodeAt(0).toString(16).padStart(4, "0")}, not a plain space`;
  return "";
}
