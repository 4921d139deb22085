// Reads XML 1.0 with namespaces, straight from UTF-8. With saxes in its place, validating a large table took half as
// long again; a property test holds the two to the same events and results.
import { DEEPEST_NESTING, TOO_DEEP } from "../data/limits.js";
import { byteSet } from "../text/byte-set.js";
import { afterSpace, errorAt, type TextError } from "../text/position.js";
import { printable, quote } from "../text/printable.js";
import { Characters } from "./characters.js";
import { NameTable, type XmlName } from "./names.js";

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

const LESS_THAN = 0x3c;
const GREATER_THAN = 0x3e;
const SLASH = 0x2f;
/** Printable ASCII, tabs and line feeds, but for what could start a reference or end a CDATA section. */
const PLAIN = byteSet("\t\n %';=\\^~");
const DECLARATION =
  /^<\?xml\s+version\s*=\s*("1\.\d"|'1\.\d')(\s+(encoding|standalone)\s*=\s*("[\w.-]+"|'[\w.-]+'))*\s*\?>$/;
const MOST_ATTRIBUTES = 1000;
const NO_ATTRIBUTES: readonly Attribute[] = [];
const OUTERMOST: Namespaces = new Map([
  ["", ""],
  ["xml", "http://www.w3.org/XML/1998/namespace"],
]);
const STOP = Symbol("stop");

/** Reads XML that may have several roots, as a NETCONF datastore's content does. Throws a `TextError`. */
export class XmlScanner {
  namespaces = OUTERMOST;
  /** The offsets of the tag or text that was handed over last. */
  start = 0;
  end = 0;
  private defaultNamespace = "";
  private readonly open: XmlName[] = [];
  private readonly outer: Namespaces[] = [];
  private readonly names: NameTable;
  private readonly characters: Characters;

  constructor(private readonly bytes: Uint8Array) {
    this.names = new NameTable(bytes);
    this.characters = new Characters(bytes);
  }

  run(handler: XmlHandler): void {
    const { bytes } = this;
    try {
      while (this.end < bytes.length) {
        const start = (this.start = this.end);
        if (bytes[start] !== LESS_THAN) this.text(handler);
        else if (bytes[start + 1] === SLASH) this.endTag(handler);
        else if (bytes[start + 1] === 0x21 || bytes[start + 1] === 0x3f) this.otherMarkup(handler);
        else this.startTag(handler);
      }
    } catch (error) {
      if (error === STOP) return;
      throw error;
    }
    const unclosed = this.open.at(-1);
    if (unclosed) this.fail(`the text ends before <${printable(unclosed.written)}> is closed`, bytes.length);
  }

  /** Ends `run` from inside a handler. */
  stop(): never {
    throw STOP;
  }

  afterSpace(from: number): number {
    return afterSpace(this.bytes, from);
  }

  fail(message: string, offset: number, tag?: TextError["tag"]): never {
    throw errorAt(this.bytes, offset, message, tag);
  }

  private text(handler: XmlHandler): void {
    const { bytes, start } = this;
    let end = start;
    while (end < bytes.length && PLAIN[bytes[end]!] === 1) end++;
    const isPlain = end === bytes.length || bytes[end] === LESS_THAN;
    this.end = isPlain ? end : (bytes.indexOf(LESS_THAN, end) + 1 || bytes.length + 1) - 1;
    handler.text(isPlain ? this.characters.plain(start, end) : this.characters.content(start, this.end));
  }

  private startTag(handler: XmlHandler): void {
    const { bytes } = this;
    const name =
      this.names.at(this.start + 1) ?? this.unexpected(this.start + 1, 'a name after "<" (in text, write &lt;)');
    if (this.open.push(name) > DEEPEST_NESTING) this.fail(TOO_DEEP, this.start, "too-big");
    this.outer.push(this.namespaces);
    this.end = this.start + 1 + name.length;
    const attributes = bytes[this.end] === GREATER_THAN ? NO_ATTRIBUTES : this.attributes();
    const isEmpty = bytes[this.end] === SLASH;
    this.end = this.expect(isEmpty ? this.end + 1 : this.end, GREATER_THAN);
    handler.open(name.local, name.prefix === undefined ? this.defaultNamespace : this.resolve(name.prefix), attributes);
    if (isEmpty) this.close(handler);
  }

  private endTag(handler: XmlHandler): void {
    const name = this.open[this.open.length - 1] ?? this.fail("this closes no element", this.start);
    const afterName = this.start + 2 + name.length;
    const at = this.bytes[afterName] === GREATER_THAN ? afterName : this.afterSpace(afterName);
    if (!this.names.isAt(name, this.start + 2) || this.bytes[at] !== GREATER_THAN) {
      this.fail(`this does not close <${printable(name.written)}>, which is open`, this.start);
    }
    this.end = at + 1;
    this.close(handler);
  }

  private close(handler: XmlHandler): void {
    handler.close();
    this.open.pop();
    const outer = this.outer.pop()!;
    if (outer !== this.namespaces) this.enter(outer);
  }

  /** Reads up to the end of the tag, and enters the namespaces that it declares. */
  private attributes(): Attribute[] {
    const written: [XmlName, string][] = [];
    for (let at = this.afterSpace(this.end); ; at = this.afterSpace(this.end)) {
      const name = at > this.end ? this.names.at(at) : undefined;
      this.end = at;
      if (!name) break;
      if (written.some(([other]) => other.written === name.written))
        this.fail(`${quote(name.written)} is given twice`, at);
      if (written.push([name, this.attributeValue(at + name.length)]) > MOST_ATTRIBUTES) {
        this.fail(`an element has more than ${MOST_ATTRIBUTES} attributes`, at, "too-big");
      }
    }
    const isDeclaration = ([{ prefix, local }]: [XmlName, string]): boolean => (prefix ?? local) === "xmlns";
    const declared = written
      .filter(isDeclaration)
      .map(([{ prefix, local }, value]) => [prefix ? local : "", value] as const);
    if (declared.length > 0) this.enter(new Map([...this.namespaces, ...declared]));
    if (this.namespaces.size > MOST_ATTRIBUTES)
      this.fail(`more than ${MOST_ATTRIBUTES} prefixes are in force`, this.start, "too-big");
    return written
      .filter((attribute) => !isDeclaration(attribute))
      .map(([{ prefix, local, written: name }, value]) => ({
        namespace: prefix ? this.resolve(prefix) : "",
        name: local,
        written: name,
        value,
      }));
  }

  private attributeValue(afterName: number): string {
    const opening = this.afterSpace(this.expect(this.afterSpace(afterName), 0x3d));
    const mark = this.bytes[opening];
    if (mark !== 0x22 && mark !== 0x27) this.unexpected(opening, "a value in quotes");
    this.end = this.through(String.fromCharCode(mark), opening + 1);
    return this.characters.attributeValue(opening + 1, this.end - 1);
  }

  /** A comment, a CDATA section, a processing instruction or the declaration. */
  private otherMarkup(handler: XmlHandler): void {
    const { start, characters } = this;
    if (this.startsWith("<!--", start)) {
      const dashes = this.through("--", start + 4);
      if (this.bytes[dashes] !== GREATER_THAN) this.fail('a comment may not hold "--"', dashes - 2);
      characters.literal(start, (this.end = dashes + 1));
    } else if (this.startsWith("<![CDATA[", start)) {
      this.end = this.through("]]>", start + 9);
      handler.text(characters.literal(start + 9, this.end - 3).replace(/\r\n?/g, "\n"));
    } else if (this.startsWith("<?", start)) this.instruction();
    else if (this.startsWith("<!DOCTYPE", start))
      this.fail("a DOCTYPE is refused: YANG data has no use for one", start);
    else this.unexpected(start + 2, '"--" or "[CDATA["');
  }

  private instruction(): void {
    const { start } = this;
    const target = this.names.at(start + 2) ?? this.unexpected(start + 2, "a name");
    const afterTarget = start + 2 + target.length;
    this.end = this.through("?>", afterTarget);
    if (this.end - 2 > afterTarget && this.afterSpace(afterTarget) === afterTarget)
      this.unexpected(afterTarget, "a space");
    const text = this.characters.literal(start, this.end);
    if (target.written.toLowerCase() !== "xml") return;
    if (start > this.afterSpace(0)) this.fail("the XML declaration must come first", start);
    if (!DECLARATION.test(text))
      this.fail(`the XML declaration should read <?xml version="1.0"?>${curlyCause(text)}`, start);
  }

  private enter(namespaces: Namespaces): void {
    this.namespaces = namespaces;
    this.defaultNamespace = namespaces.get("")!;
  }

  private resolve(prefix: string): string {
    return this.namespaces.get(prefix) || this.fail(`the prefix ${quote(prefix)} is not declared`, this.start);
  }

  private startsWith(text: string, offset: number): boolean {
    return Array.from(text).every((character, at) => this.bytes[offset + at] === character.charCodeAt(0));
  }

  /** The offset just past the next `closing`. */
  private through(closing: string, from: number): number {
    const first = closing.charCodeAt(0);
    for (let at = this.bytes.indexOf(first, from); at >= 0; at = this.bytes.indexOf(first, at + 1)) {
      if (this.startsWith(closing, at)) return at + closing.length;
    }
    const cause = curlyCause(new TextDecoder().decode(this.bytes.subarray(from, from + 200)));
    this.fail(`what starts here is never closed by ${closing}${cause}`, from - 1);
  }

  private expect(at: number, byte: number): number {
    return this.bytes[at] === byte ? at + 1 : this.unexpected(at, `"${String.fromCharCode(byte)}"`);
  }

  private unexpected(at: number, expected: string): never {
    const [found] = new TextDecoder().decode(this.bytes.subarray(at, at + 4));
    this.fail(`expected ${expected}, found ${found === undefined ? "the end" : quote(found) + curlyCause(found)}`, at);
  }
}

function curlyCause(text: string): string {
  return /[‘’“”„]/.test(text) ? ': a curly quote is no quote in XML, which needs the straight "' : "";
}
