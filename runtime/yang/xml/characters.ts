// The text of XML content and attribute values: legal characters, line ends and references.
import { LONGEST_TOKEN, TOO_LONG } from "../data/limits.js";
import { utf8Slice } from "../text/decode.js";
import { Joiner } from "../text/joiner.js";
import { errorAt } from "../text/position.js";
import { printable } from "../text/printable.js";
import { ILLEGAL_CHARACTER } from "../types/strings.js";

const WINDOW_BYTES = 1 << 14;
const ENTITIES = new Map(Object.entries({ amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" }));
const IN_CONTENT = /\r\n?|\]\]>|&[#\w]*;?/g;
const IN_ATTRIBUTE = /\r\n|[\r\n\t<]|&[#\w]*;?/g;

export class Characters {
  /** The bytes from `windowStart` on, a character each. Slicing it is far cheaper than decoding each value. */
  private window = "";
  private windowStart = 0;
  private readonly singleBytes = new TextDecoder("latin1");

  constructor(private readonly bytes: Uint8Array) {}

  /** Text that is known to be ASCII with nothing to replace. */
  plain(start: number, end: number): string {
    if (end - start > WINDOW_BYTES) return this.literal(start, end);
    if (end > this.windowStart + this.window.length) {
      this.window = this.singleBytes.decode(this.bytes.subarray(start, start + WINDOW_BYTES));
      this.windowStart = start;
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }

  /** Text as it stands, checked for characters that XML forbids. */
  literal(start: number, end: number): string {
    if (end - start > LONGEST_TOKEN) throw errorAt(this.bytes, start, TOO_LONG, "too-big");
    const text = utf8Slice(this.bytes, start, end);
    const illegal = ILLEGAL_CHARACTER.exec(text);
    if (illegal) this.fail(start, text, illegal.index, `XML allows no ${printable(illegal[0])}`);
    return text;
  }

  content(start: number, end: number): string {
    return this.replacing(start, end, IN_CONTENT, "\n");
  }

  attributeValue(start: number, end: number): string {
    return this.replacing(start, end, IN_ATTRIBUTE, " ");
  }

  private replacing(start: number, end: number, special: RegExp, space: string): string {
    const text = this.literal(start, end);
    // Not `String.replace`, which holds every match at once.
    const result = new Joiner();
    let copied = 0;
    special.lastIndex = 0;
    for (let match = special.exec(text); match; match = special.exec(text)) {
      const { 0: found, index } = match;
      const character = found.trim() === "" ? space : referenced(found);
      result.add(text.slice(copied, index) + (character ?? this.fail(start, text, index, refusal(found))));
      copied = index + found.length;
    }
    return result.toString() + text.slice(copied);
  }

  private fail(start: number, text: string, index: number, message: string): never {
    throw errorAt(this.bytes, start + new TextEncoder().encode(text.slice(0, index)).length, message);
  }
}

function referenced(reference: string): string | undefined {
  const [, name, decimal, hex] = /^&(?:([a-z]+)|#(\d+)|#x([\da-fA-F]+));$/.exec(reference) ?? [];
  if (name !== undefined) return ENTITIES.get(name);
  const code = decimal === undefined ? Number.parseInt(hex ?? "", 16) : Number(decimal);
  const character = code <= 0x10ffff ? String.fromCodePoint(code) : "\0";
  return ILLEGAL_CHARACTER.test(character) ? undefined : character;
}

function refusal(found: string): string {
  if (found === "<") return 'an attribute\'s value holds a "<"; close its quotes, or write &lt;';
  if (found === "]]>") return 'text may not hold "]]>"; write ]]&gt;';
  if (!found.endsWith(";")) return 'a bare "&" starts an entity; write &amp;';
  return found.startsWith("&#")
    ? "this refers to no character that XML allows"
    : "XML has no such entity; write the character itself";
}
