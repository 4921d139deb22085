// Hex as people paste it.

import { HEADER_SIZE } from "../bgp/header.js";
import { blockDecoder, wideEncoding } from "../yang/text.js";
import { ByteQueue } from "./byte-queue.js";
import { HexDump } from "./hex-dump.js";
import { hexToBytes, NotHex, plainDigits } from "./hex-line.js";
import type { Emit, FormatReader } from "./items.js";
import { isHeading, LogPrefixes } from "./log-lines.js";
import { PastedBytes } from "./pasted.js";
import { isHeader } from "./scanner.js";

/** A longer line is read in parts. */
const MAX_LINE_LENGTH = 1 << 20;
const LINE_END = /\r\n|[\n\r]/;
const CONTROL_CHARACTER = /[^\P{Cc}\s]/u;
const ESCAPE = "\u001b";
/** As xxd writes for a terminal. */
const COLOUR_CODE = new RegExp(`${ESCAPE}\\[[\\d;]*m`, "g");
const REMARK = /^\s*(#|\/\/|;|```|$)/;

function decoderFor(start: Uint8Array): (block: Uint8Array, more: boolean) => string {
  return blockDecoder(wideEncoding(start) ?? "utf-8");
}

export function isText(start: Uint8Array): boolean {
  return !CONTROL_CHARACTER.test(decoderFor(start)(start, true).replaceAll(ESCAPE, ""));
}

/** Digits that wait for the next line, since their count is odd. */
interface OddDigits {
  readonly digits: string;
  readonly line: number;
}

export class HexReader implements FormatReader {
  private readonly decode: (block: Uint8Array, more: boolean) => string;
  /** The decoder takes UTF-32 only in whole characters. */
  private readonly unit: number;
  private readonly undecoded = new ByteQueue();
  private readonly dump = new HexDump();
  private readonly prefixes = new LogPrefixes();
  private readonly bytes: PastedBytes;
  private unfinished = "";
  private line = 1;
  private odd: OddDigits | undefined;

  constructor(
    start: Uint8Array,
    private readonly emit: Emit,
  ) {
    this.decode = decoderFor(start);
    this.unit = wideEncoding(start)?.startsWith("utf-32") ? 4 : 1;
    this.bytes = new PastedBytes(emit);
  }

  push(chunk: Uint8Array): void {
    this.undecoded.push(chunk);
    const { length } = this.undecoded;
    this.readText(this.decode(this.undecoded.take(length - (length % this.unit)), true));
  }

  end(): void {
    this.readText(`${this.decode(this.undecoded.take(this.undecoded.length), false)}\n`);
    this.cut();
    this.bytes.end();
  }

  private readText(text: string): void {
    // A CR at the very end may be half of a line end.
    const whole = this.unfinished + text.replaceAll("\ufeff", "");
    const end = whole.endsWith("\r") ? whole.length - 1 : whole.length;
    const lines = whole.slice(0, end).split(LINE_END);
    this.unfinished = lines.pop()! + whole.slice(end);
    for (const line of lines) {
      this.readLine(line.replace(COLOUR_CODE, ""));
      this.line++;
    }
    if (this.unfinished.length > MAX_LINE_LENGTH) this.readPartOfLine();
  }

  private readPartOfLine(): void {
    const text = this.unfinished;
    const lastGroup = text.slice(-64).search(/[\s:,][^\s:,]*$/);
    const end = lastGroup < 0 ? text.length : text.length - 64 + lastGroup;
    this.readLine(text.slice(0, end));
    this.unfinished = REMARK.test(text) && text.trim() !== "" ? "#" : text.slice(end);
  }

  private readLine(whole: string): void {
    if (REMARK.test(whole)) return;
    const insideMessage = this.bytes.isInsideMessage || this.odd !== undefined;
    const text = this.prefixes.blankOut(whole, insideMessage);
    if (isHeading(text)) return this.cut();
    const read = this.dump.read(text, insideMessage) ?? plainDigits(text);
    if (read instanceof NotHex) {
      this.cut();
      this.emit({ kind: "error", origin: { line: this.line, column: read.index + 1 }, reason: read.reason });
    } else if (typeof read === "string") {
      this.readDigits(read);
    } else {
      if (!read.continues) this.cutBytes();
      this.bytes.push(read.bytes, { line: this.line });
    }
  }

  private readDigits(own: string): void {
    if (own === "") return;
    if (this.dump.isOpen || (this.odd && isHeader(hexToBytes(own.slice(0, 2 * HEADER_SIZE))))) this.cut();
    const { digits: earlier = "", line = this.line } = this.odd ?? {};
    const digits = earlier + own;
    this.odd = undefined;
    // A whole line waits, so that a message with a digit too few or too many is not read out of step.
    if (digits.length % 2 === 1) this.odd = { digits: earlier ? digits.slice(-1) : digits, line: this.line };
    if (!this.odd || earlier) this.bytes.pushLine(hexToBytes(digits), { line });
  }

  private cut(): void {
    this.bytes.push(this.dump.close(), { line: this.line });
    this.cutBytes();
  }

  private cutBytes(): void {
    this.bytes.cut();
    if (!this.odd) return;
    this.emit({ kind: "error", origin: { line: this.odd.line }, reason: "the number of hex digits is odd" });
    this.odd = undefined;
  }
}
