// saxes, fed in chunks, with namespaces resolved here: its own resolution costs a third of its speed.
import { SaxesParser } from "saxes";
import type { Anchor } from "../check/wanted.js";
import { DEEPEST_NESTING, LONGEST_TOKEN, TOO_DEEP, TOO_LONG } from "../limits.js";
import { utf8Slice } from "../text/decode.js";
import { errorAt, type Position, positionsAt, type TextError } from "../text/position.js";
import { printable, quote } from "../text/printable.js";
import { splitName } from "../values.js";

/** The prefixes in force; "" is the default namespace, and is bound to "" when there is none. */
export type Namespaces = ReadonlyMap<string, string>;

export interface Attribute {
  readonly namespace: string;
  readonly name: string;
  readonly written: string;
  readonly value: string;
}

export interface XmlHandler {
  open(name: string, namespace: string, attributes: readonly Attribute[]): void;
  text(text: string): void;
  close(): void;
}

const CHUNK_BYTES = 1 << 16;
const DECLARATION = /^\s*<\?xml\s+version\s*=\s*("1\.\d"|'1\.\d')(\s+\w+\s*=\s*("[^"]*"|'[^']*'))*\s*\?>/;
const NO_ATTRIBUTES: readonly Attribute[] = [];
const OUTERMOST: Namespaces = new Map([
  ["", ""],
  ["xml", "http://www.w3.org/XML/1998/namespace"],
]);
const STOP = Symbol("stop");

/** Reads XML that may have several roots, as a NETCONF datastore's content does. Throws a `TextError`. */
export class XmlScanner {
  namespaces = OUTERMOST;
  private defaultNamespace = "";
  private readonly parser = new SaxesParser({ xmlns: false, fragment: true, position: false });
  private readonly outer: Namespaces[] = [];
  private readonly openNames: string[] = [];
  private written: { name: string; value: string }[] = [];
  private lastClosed = "";
  private tags = 0;
  /** Where saxes starts: it refuses a declaration in front of a fragment. */
  private readonly start: number;

  constructor(private readonly bytes: Uint8Array) {
    this.start = DECLARATION.exec(String.fromCharCode(...bytes.subarray(0, 1000)))?.[0].length ?? 0;
  }

  /** Just past the tag or text that was handed over last. */
  get offset(): number {
    return this.start + this.parser.position;
  }

  run(handler: XmlHandler): void {
    const { parser } = this;
    parser.on("attribute", (attribute) => this.written.push(attribute));
    parser.on("opentag", ({ name }) => this.open(name, handler));
    parser.on("text", (text) => handler.text(text));
    parser.on("cdata", (text) => handler.text(text));
    parser.on("closetag", () => this.close(handler));
    parser.on("error", ({ message }) => this.explain(message));
    try {
      this.feed();
    } catch (error) {
      if (error !== STOP) throw error;
    }
  }

  /** Ends `run` from inside a handler. */
  stop(): never {
    throw STOP;
  }

  private feed(): void {
    const { bytes } = this;
    let lastTag = this.start;
    for (let at = this.start; at < bytes.length; ) {
      let end = Math.min(bytes.length, at + CHUNK_BYTES);
      for (let back = 0; back < 3 && ((bytes[end] ?? 0) & 0xc0) === 0x80; back++) end--;
      const tagsBefore = this.tags;
      this.parser.write(utf8Slice(bytes, at, end));
      if (this.tags > tagsBefore) lastTag = end;
      else if (end - lastTag > LONGEST_TOKEN) throw errorAt(bytes, lastTag, TOO_LONG, "too-big");
      at = end;
    }
    const unclosed = this.openNames.at(-1);
    if (unclosed !== undefined) this.failAtEnd(`the text ends before <${printable(unclosed)}> is closed`);
    this.parser.close();
  }

  private open(tagName: string, handler: XmlHandler): void {
    this.tags++;
    if (this.openNames.push(tagName) > DEEPEST_NESTING) this.fail(TOO_DEEP, "too-big");
    this.outer.push(this.namespaces);
    const attributes = this.written.length > 0 ? this.takeAttributes() : NO_ATTRIBUTES;
    const colon = tagName.indexOf(":");
    if (colon < 0) handler.open(tagName, this.defaultNamespace, attributes);
    else handler.open(tagName.slice(colon + 1), this.resolve(tagName.slice(0, colon)), attributes);
  }

  private close(handler: XmlHandler): void {
    this.tags++;
    handler.close();
    this.lastClosed = this.openNames.pop()!;
    const outer = this.outer.pop()!;
    if (outer !== this.namespaces) this.enter(outer);
  }

  private takeAttributes(): Attribute[] {
    const isDeclaration = ({ name }: { name: string }): boolean => name === "xmlns" || name.startsWith("xmlns:");
    const { written } = this;
    this.written = [];
    const declared = written.filter(isDeclaration).map(({ name, value }) => [name.slice(6), value] as const);
    if (declared.length > 0) this.enter(new Map([...this.namespaces, ...declared]));
    return written
      .filter((attribute) => !isDeclaration(attribute))
      .map(({ name: writtenName, value }) => {
        const [prefix, name] = splitName(writtenName);
        return { namespace: prefix === undefined ? "" : this.resolve(prefix), name, written: writtenName, value };
      });
  }

  private enter(namespaces: Namespaces): void {
    this.namespaces = namespaces;
    this.defaultNamespace = namespaces.get("")!;
  }

  private resolve(prefix: string): string {
    return (prefix && this.namespaces.get(prefix)) || this.fail(`the prefix ${quote(prefix)} is not declared`);
  }

  private explain(message: string): never {
    const lastRead = Math.max(0, this.offset - 1);
    const at = byteOffsets(this.bytes, [lastRead]).get(lastRead)!;
    const near = new TextDecoder().decode(this.bytes.subarray(Math.max(0, at - 3), at + 3));
    if (message.includes("doctype")) this.fail("a DOCTYPE is refused: YANG data has no use for one");
    if (message.includes("close tag")) this.fail(`this does not close <${printable(this.lastClosed)}>, which is open`);
    if (message.includes("entity")) {
      const ampersand = this.bytes.lastIndexOf(0x26, at);
      throw errorAt(
        this.bytes,
        ampersand,
        'XML has no such entity; write "&" as &amp;, and other characters as they are',
      );
    }
    const cause = /[‘’“”„]/.test(near) ? ': that is a curly quote, and XML needs the straight "' : "";
    throw errorAt(this.bytes, at, `the XML is not well formed: ${printable(message.replace(/\.$/, ""))}${cause}`);
  }

  /** saxes reads on to the next ";" after an "&", so a bare one shows only when the text runs out. */
  private failAtEnd(message: string): never {
    const { bytes } = this;
    const ampersand = bytes.indexOf(0x26, bytes.lastIndexOf(0x3b) + 1);
    if (ampersand >= 0) throw errorAt(bytes, ampersand, 'a bare "&" starts an entity that never ends; write &amp;');
    throw errorAt(bytes, bytes.length, message);
  }

  private fail(message: string, tag?: TextError["tag"]): never {
    throw errorAt(this.bytes, anchorOffsets(this.bytes, [{ offset: this.offset }])[0]!, message, tag);
  }
}

/** The positions where the anchored tags and texts start. */
export function xmlPositions(bytes: Uint8Array, anchors: readonly Anchor[]): Position[] {
  const offsets = anchorOffsets(bytes, anchors);
  const positions = positionsAt(bytes, offsets);
  return offsets.map((offset) => positions.get(offset)!);
}

function anchorOffsets(bytes: Uint8Array, anchors: readonly Anchor[]): number[] {
  const ends = byteOffsets(
    bytes,
    anchors.map(({ offset }) => offset),
  );
  return anchors.map(({ offset, isText }) => {
    const last = Math.max(0, ends.get(offset)! - 1);
    if (!isText) return Math.max(0, bytes.lastIndexOf(0x3c, last));
    let start = bytes.lastIndexOf(0x3e, last) + 1;
    while (bytes[start]! <= 0x20) start++;
    return start;
  });
}

/** From offsets in UTF-16 code units, which saxes counts, to offsets in bytes. */
function byteOffsets(bytes: Uint8Array, offsets: readonly number[]): Map<number, number> {
  const found = new Map<number, number>();
  let at = 0;
  let units = 0;
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    while (units < offset && at < bytes.length) {
      const byte = bytes[at]!;
      at += byte < 0xc0 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
      units += byte < 0xf0 ? 1 : 2;
    }
    found.set(offset, at);
  }
  return found;
}
