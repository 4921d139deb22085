// YANG text to a tree of statements with positions (RFC 7950 section 6).
import { quote } from "../../runtime/yang/text.js";
import { MAX_NESTING } from "../limits.js";
import { fail, type Located } from "../model-error.js";
import { argumentOf, IDENTIFIER, SourceText, Statement } from "./statement.js";
import { firstUnknownEscape, valueOfDoubleQuoted } from "./strings.js";

interface UnknownEscape extends Located {
  readonly text: string;
}

export interface ScannedFile {
  readonly root: Statement;
  /** The first of each string. Whether they are errors depends on the YANG version. */
  readonly unknownEscapes: readonly UnknownEscape[];
}

const KEYWORD = new RegExp(`^(?:${IDENTIFIER}:)?${IDENTIFIER}$`);
// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const CURLY_QUOTE = /^[\u2018\u2019\u201c\u201d\u201e]/;
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/;
const HEADER_KEYWORDS = new Set(
  "yang-version namespace prefix belongs-to import include organization contact description reference revision".split(
    " ",
  ),
);

const TAB = 0x09;
const LINE_FEED = 0x0a;
const SPACE = 0x20;
const DOUBLE_QUOTE = 0x22;
const SINGLE_QUOTE = 0x27;
const STAR = 0x2a;
const PLUS = 0x2b;
const SLASH = 0x2f;
const SEMICOLON = 0x3b;
const OPEN_BRACE = 0x7b;
const CLOSE_BRACE = 0x7d;
const END = -1;

/** Each keyword as one interned string, which makes the many comparisons of keywords cheap. */
const keywords = new Map<string, string>();

export function scan(text: string, file: string): ScannedFile {
  return new Scanner(text, file).scanFile();
}

/** The top statement with only what precedes its body: enough to tell which module a file holds. */
export function scanHeader(text: string, file: string): Statement {
  return new Scanner(text, file).scanRoot(true);
}

function codePoint(character: string): string {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

function endsArgument(code: number): boolean {
  return code === SEMICOLON || code === OPEN_BRACE || code === CLOSE_BRACE || code === END;
}

class Scanner {
  private readonly text: string;
  private readonly source: SourceText;
  private offset = 0;
  private readonly unknownEscapes: UnknownEscape[] = [];
  private firstBareQuote = -1;
  /** The extent of the last quoted string. */
  private stringStart = -1;
  private stringEnd = -1;
  /** The next backslash that has been looked for. Most strings end before it. */
  private backslash = -1;
  /** The substatements of all open statements. Slices of it take no spare room, as arrays that grew do. */
  private readonly pending: Statement[] = [];

  constructor(text: string, file: string) {
    this.text = text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
    this.source = new SourceText(file, this.text);
  }

  scanFile(): ScannedFile {
    const forbidden = FORBIDDEN.exec(this.text);
    if (forbidden) fail(this.at(forbidden.index), `the character ${codePoint(forbidden[0])} is not allowed in YANG`);
    const root = this.scanRoot(false);
    if (this.skipBlanks() !== END) {
      fail(this.at(this.offset), `text follows the end of the ${root.keyword}; is there one "}" too many?`);
    }
    if (this.firstBareQuote >= 0 && this.source.isYang11) {
      fail(this.at(this.firstBareQuote), "an unquoted string cannot hold a quote");
    }
    return { root, unknownEscapes: this.unknownEscapes };
  }

  scanRoot(isHeaderEnough: boolean): Statement {
    if (this.skipBlanks() === END) fail(this.at(this.offset), "the file holds no module");
    const root = this.head(undefined);
    this.body(root, 1, isHeaderEnough);
    this.source.root = root;
    this.source.isYang11 = argumentOf(root.children, "yang-version")?.trim() === "1.1";
    return root;
  }

  /** A keyword and its argument. */
  private head(parent: Statement | undefined): Statement {
    const start = this.offset;
    const keyword = this.keyword();
    const next = this.skipBlanks();
    if (next !== DOUBLE_QUOTE && next !== SINGLE_QUOTE) {
      return new Statement(keyword, endsArgument(next) ? undefined : this.unquoted(), parent, this.source, start);
    }
    let argument = this.quoted();
    let quoteOffset = next === DOUBLE_QUOTE ? this.stringStart : -1;
    if (this.skipBlanks() === PLUS) {
      argument = this.concatenation(argument);
      quoteOffset = -1;
    }
    this.offset = this.stringEnd;
    return new Statement(keyword, argument, parent, this.source, start, quoteOffset);
  }

  private body(statement: Statement, depth: number, isHeaderEnough: boolean): void {
    if (depth > MAX_NESTING) fail(statement, `statements are nested deeper than the limit of ${MAX_NESTING}`);
    const end = this.offset;
    const terminator = this.skipBlanks();
    if (terminator !== SEMICOLON && terminator !== OPEN_BRACE) this.refuseTerminator(statement, end);
    this.offset++;
    if (terminator === SEMICOLON) return;
    const { pending } = this;
    const firstChild = pending.length;
    for (let next = this.skipBlanks(); next !== CLOSE_BRACE; next = this.skipBlanks()) {
      if (next === END) fail(statement, `the "{" of this ${statement.keyword} is never closed`);
      const child = this.head(statement);
      if (isHeaderEnough && !HEADER_KEYWORDS.has(child.keyword) && !child.keyword.includes(":")) break;
      this.body(child, depth + 1, false);
      pending.push(child);
    }
    this.offset++;
    statement.children = pending.splice(firstChild);
  }

  private keyword(): string {
    const start = this.offset;
    const word = this.word();
    const known = keywords.get(word);
    if (known !== undefined) return known;
    if (KEYWORD.test(word)) {
      const interned = Object.keys({ [word]: true })[0]!;
      keywords.set(interned, interned);
      return interned;
    }
    const space = ODD_SPACE.exec(word);
    if (space) fail(this.at(start + space.index), `${codePoint(space[0])} is not white space in YANG; use a space`);
    return fail(this.at(start), `expected a keyword, found ${quote(word || this.text.charAt(start))}`);
  }

  private refuseTerminator(statement: Statement, end: number): never {
    if (this.stringEnd === this.offset && this.text.slice(this.stringStart, end).includes("\n")) {
      const { line } = this.source.positionAt(end);
      fail(this.at(this.stringStart), `this string runs to line ${line}; is its closing quote missing?`);
    }
    const found = this.text[this.offset];
    const instead = found === undefined ? "the end of the file" : quote(this.word() || found);
    return fail(this.at(end), `expected ";" or "{" to end the ${statement.keyword} statement, found ${instead}`);
  }

  private concatenation(firstRaw: string): string {
    let value = this.valueOfLast(firstRaw);
    while (this.skipBlanks() === PLUS) {
      this.offset++;
      const next = this.skipBlanks();
      if (next !== DOUBLE_QUOTE && next !== SINGLE_QUOTE)
        fail(this.at(this.offset), 'expected a quoted string after "+"');
      value += this.valueOfLast(this.quoted());
    }
    return value;
  }

  private valueOfLast(raw: string): string {
    return this.text[this.stringStart] === "'" ? raw : valueOfDoubleQuoted(raw, this.text, this.stringStart);
  }

  private unquoted(): string {
    const start = this.offset;
    const word = this.word();
    if (word.charCodeAt(0) > 0x7f && CURLY_QUOTE.test(word)) {
      fail(this.at(start), `curly quotes do not quote a string; use " or '`);
    }
    if (this.firstBareQuote < 0 && (word.includes('"') || word.includes("'"))) this.firstBareQuote = start;
    return word;
  }

  /** What stands between the quotes. */
  private quoted(): string {
    const { text, offset: start } = this;
    const mark = text[start]!;
    let end = text.indexOf(mark, start + 1);
    if (this.backslash < start) this.backslash = (text.indexOf("\\", start) + 1 || text.length + 1) - 1;
    if (mark === '"' && this.backslash < end) end = this.endOfEscaped(start);
    if (end < 0) fail(this.at(start), "this string is never closed");
    this.stringStart = start;
    this.offset = this.stringEnd = end + 1;
    return text.slice(start + 1, end);
  }

  private endOfEscaped(start: number): number {
    const { text } = this;
    let end = start + 1;
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1;
    const escape = firstUnknownEscape(text.slice(start + 1, end));
    if (escape) this.unknownEscapes.push({ ...this.at(start + 1 + escape.offset), text: escape.text });
    return end < text.length ? end : -1;
  }

  private word(): string {
    const { text, offset: start } = this;
    let end = start;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code <= SPACE || endsArgument(code) || (code === SLASH && this.isAtComment(end))) break;
    }
    this.offset = end;
    return text.slice(start, end);
  }

  private isAtComment(slash: number): boolean {
    const next = this.text.charCodeAt(slash + 1);
    return next === SLASH || next === STAR;
  }

  /** Skips white space and comments, and gives the code of the next character. */
  private skipBlanks(): number {
    const { text } = this;
    for (let offset = this.offset; offset < text.length; offset++) {
      const code = text.charCodeAt(offset);
      if (code === SPACE || code === LINE_FEED || code === TAB) continue;
      if (code === SLASH && this.isAtComment(offset)) offset = this.lastOfComment(offset);
      else {
        this.offset = offset;
        return code;
      }
    }
    this.offset = text.length;
    return END;
  }

  private lastOfComment(start: number): number {
    const { text } = this;
    if (text[start + 1] === "/") return (text.indexOf("\n", start) + 1 || text.length) - 1;
    const end = text.indexOf("*/", start + 2);
    return end < 0 ? fail(this.at(start), "this comment is never closed") : end + 1;
  }

  private at(offset: number): Located {
    return { position: this.source.positionAt(offset) };
  }
}
