// YANG text to a tree of statements with positions (RFC 7950 section 6).
import { quote } from "../../runtime/yang/text.js";
import { MAX_NESTING } from "../limits.js";
import { fail, type Located } from "../model-error.js";
import type { SourcePosition } from "../schema.js";
import { IDENTIFIER, isYang11, type Statement } from "./statement.js";
import { firstUnknownEscape, removeLayout, replaceEscapes } from "./strings.js";

export interface UnknownEscape extends Located {
  readonly text: string;
}

export interface ScannedFile {
  readonly root: Statement;
  /** The first of each string. Whether they are faults depends on the YANG version. */
  readonly unknownEscapes: readonly UnknownEscape[];
}

const KEYWORD = new RegExp(`^(?:${IDENTIFIER}:)?${IDENTIFIER}$`);
const BLANKS = /[ \t\n]*/y;
const WORD_END = /[ \t\n;{}]|\/[/*]|$/g;
// oxlint-disable-next-line no-control-regex
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;
const CURLY_QUOTE = /^[\u2018\u2019\u201c\u201d\u201e]/;
const ODD_SPACE = /[\u00a0\u2000-\u200b\u202f\u3000\ufeff]/;

export function scan(text: string, file: string): ScannedFile {
  return new Scanner(text.replace(/\r\n?/g, "\n"), file).scanFile();
}

function codePoint(character: string): string {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

class Scanner {
  private offset = 0;
  private readonly lineStarts = [0];
  private readonly unknownEscapes: UnknownEscape[] = [];
  private firstBareQuote: Located | undefined;
  /** The extent of the last quoted string. */
  private lastString = { start: -1, end: -1 };

  constructor(
    private readonly text: string,
    private readonly file: string,
  ) {
    for (let end = text.indexOf("\n"); end >= 0; end = text.indexOf("\n", end + 1)) this.lineStarts.push(end + 1);
  }

  scanFile(): ScannedFile {
    const forbidden = FORBIDDEN.exec(this.text);
    if (forbidden) fail(this.at(forbidden.index), `the character ${codePoint(forbidden[0])} is not allowed in YANG`);
    this.skipBlanks();
    if (this.next === undefined) fail(this.at(this.offset), "the file holds no module");
    if (this.next === "<") fail(this.at(this.offset), "this is XML; modules must be in YANG syntax, not YIN");
    const root = this.statement(undefined, 1);
    this.skipBlanks();
    if (this.offset < this.text.length) {
      fail(this.at(this.offset), `text follows the end of the ${root.keyword}; is there one "}" too many?`);
    }
    if (this.firstBareQuote && isYang11(root)) fail(this.firstBareQuote, "an unquoted string cannot hold a quote");
    return { root, unknownEscapes: this.unknownEscapes };
  }

  private get next(): string | undefined {
    return this.text[this.offset];
  }

  private statement(parent: Statement | undefined, depth: number): Statement {
    const { position } = this.at(this.offset);
    if (depth > MAX_NESTING) fail({ position }, `statements are nested deeper than the limit of ${MAX_NESTING}`);
    const keyword = this.keyword();
    this.skipBlanks();
    const hasArgument = this.next !== undefined && !";{}".includes(this.next);
    const argument = hasArgument ? this.argument() : "";
    const children: Statement[] = [];
    const statement = { keyword, argument, hasArgument, parent, children, position };
    if (this.terminator(statement) === ";") return statement;
    for (this.skipBlanks(); this.next !== "}"; this.skipBlanks()) {
      if (this.next === undefined) fail(statement, `the "{" of this ${keyword} is never closed`);
      children.push(this.statement(statement, depth + 1));
    }
    this.offset++;
    return statement;
  }

  private keyword(): string {
    const start = this.offset;
    const word = this.word();
    if (KEYWORD.test(word)) return word;
    const space = ODD_SPACE.exec(word);
    if (space) fail(this.at(start + space.index), `${codePoint(space[0])} is not white space in YANG; use a space`);
    return fail(this.at(start), `expected a keyword, found ${quote(word || this.text.charAt(start))}`);
  }

  private terminator(statement: Statement): string {
    const end = this.offset;
    this.skipBlanks();
    const found = this.next;
    if (found === ";" || found === "{") {
      this.offset++;
      return found;
    }
    const { start } = this.lastString;
    if (this.lastString.end === this.offset && this.text.slice(start, end).includes("\n")) {
      fail(this.at(start), `this string runs to line ${this.at(end).position.line}; is its closing quote missing?`);
    }
    const instead = found === undefined ? "the end of the file" : quote(this.word() || found);
    return fail(this.at(end), `expected ";" or "{" to end the ${statement.keyword} statement, found ${instead}`);
  }

  private argument(): string {
    if (!this.isAtQuote()) return this.unquoted();
    let value = this.quoted();
    for (this.skipBlanks(); this.next === "+"; this.skipBlanks()) {
      this.offset++;
      this.skipBlanks();
      if (!this.isAtQuote()) fail(this.at(this.offset), 'expected a quoted string after "+"');
      value += this.quoted();
    }
    this.offset = this.lastString.end;
    return value;
  }

  private isAtQuote(): boolean {
    return this.next === '"' || this.next === "'";
  }

  private unquoted(): string {
    const start = this.offset;
    const word = this.word();
    if (CURLY_QUOTE.test(word)) fail(this.at(start), `curly quotes do not quote a string; use " or '`);
    if (/["']/.test(word)) this.firstBareQuote ??= this.at(start);
    return word;
  }

  private quoted(): string {
    const start = this.offset;
    this.offset = this.closingQuote(start) + 1;
    this.lastString = { start, end: this.offset };
    const raw = this.text.slice(start + 1, this.offset - 1);
    if (this.text[start] === "'") return raw;
    const escape = firstUnknownEscape(raw);
    if (escape) this.unknownEscapes.push({ ...this.at(start + 1 + escape.offset), text: escape.text });
    if (!raw.includes("\n")) return replaceEscapes(raw);
    return replaceEscapes(removeLayout(raw, this.text.slice(this.text.lastIndexOf("\n", start) + 1, start + 1)));
  }

  private closingQuote(start: number): number {
    const mark = this.text[start];
    for (let index = start + 1; index < this.text.length; index++) {
      if (this.text[index] === mark) return index;
      if (mark === '"' && this.text[index] === "\\") index++;
    }
    return fail(this.at(start), "this string is never closed");
  }

  private word(): string {
    const start = this.offset;
    WORD_END.lastIndex = start;
    this.offset = WORD_END.exec(this.text)?.index ?? this.text.length;
    return this.text.slice(start, this.offset);
  }

  /** Skips white space and comments. */
  private skipBlanks(): void {
    for (;;) {
      BLANKS.lastIndex = this.offset;
      BLANKS.test(this.text);
      this.offset = BLANKS.lastIndex;
      if (this.text.startsWith("//", this.offset)) {
        const end = this.text.indexOf("\n", this.offset);
        this.offset = end < 0 ? this.text.length : end;
      } else if (this.text.startsWith("/*", this.offset)) {
        const end = this.text.indexOf("*/", this.offset + 2);
        if (end < 0) fail(this.at(this.offset), "this comment is never closed");
        this.offset = end + 2;
      } else return;
    }
  }

  private at(offset: number): { position: SourcePosition } {
    let low = 0;
    for (let high = this.lineStarts.length - 1; low < high; ) {
      const middle = (low + high + 1) >> 1;
      if ((this.lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { position: { file: this.file, line: low + 1, column: offset - (this.lineStarts[low] ?? 0) + 1 } };
  }
}
