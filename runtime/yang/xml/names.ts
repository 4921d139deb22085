// XML names, each checked and made into a string once however often it recurs.

import { splitName } from "../data/values.js";
import { byteSet } from "../text/byte-set.js";
import { utf8Slice } from "../text/decode.js";

export interface XmlName {
  readonly written: string;
  readonly prefix: string | undefined;
  readonly local: string;
  /** Where the name first stood in the text, and its length in bytes. */
  readonly start: number;
  readonly length: number;
  /** The next name in its slot. */
  next: XmlName | undefined;
}

const START = String.raw`A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const PART = String.raw`[${START}][\u0300-\u036f${START}.0-9\xb7\u203f\u2040-]*`;
const ASCII_NAME = /^[A-Z_a-z][\w.-]*(?::[A-Z_a-z][\w.-]*)?$/;
/** Made only for a name beyond ASCII, since that takes a millisecond. */
let anyName: RegExp | undefined;

/** Every byte beyond ASCII may be part of a name; `anyName` has the last word. */
const IN_NAME = byteSet("azAZ0:__-.\x80\xff");
const SLOT_BITS = 10;
/** A slot that has this many names starts anew, so that no text can make look-ups slow. */
const LONGEST_CHAIN = 16;
const LONGEST_NAME = 1 << 16;

export class NameTable {
  /** By a hash of a name's first four bytes. */
  private readonly slots: (XmlName | undefined)[] = Array<XmlName | undefined>(1 << SLOT_BITS).fill(undefined);
  private readonly words: DataView;

  constructor(private readonly bytes: Uint8Array) {
    this.words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** The name that starts at an offset, if a legal one does. */
  at(start: number): XmlName | undefined {
    const { bytes } = this;
    let head = 0;
    for (let at = start; at < start + 4 && at < bytes.length && IN_NAME[bytes[at]!] === 1; at++)
      head = (head << 8) | bytes[at]!;
    const slot = Math.imul(head, 0x9e3779b1) >>> (32 - SLOT_BITS);
    let chain = 0;
    for (let name = this.slots[slot]; name; name = name.next, chain++) {
      const end = start + name.length;
      if (end < bytes.length && IN_NAME[bytes[end]!] === 0 && this.isAt(name, start)) return name;
    }
    const name = this.read(start, chain < LONGEST_CHAIN ? this.slots[slot] : undefined);
    if (name) this.slots[slot] = name;
    return name;
  }

  /** Compares four bytes at a time; the last four may overlap the ones before. */
  isAt({ start: first, length }: XmlName, start: number): boolean {
    const { bytes, words } = this;
    if (start + length > bytes.length) return false;
    if (length < 4) {
      for (let at = 0; at < length; at++) if (bytes[start + at] !== bytes[first + at]) return false;
      return true;
    }
    for (let at = length - 4; at > 0; at -= 4)
      if (words.getInt32(start + at, true) !== words.getInt32(first + at, true)) return false;
    return words.getInt32(start, true) === words.getInt32(first, true);
  }

  private read(start: number, next: XmlName | undefined): XmlName | undefined {
    const { bytes } = this;
    const limit = Math.min(bytes.length, start + LONGEST_NAME);
    let end = start;
    while (end < limit && IN_NAME[bytes[end]!] === 1) end++;
    const written = utf8Slice(bytes, start, end);
    if (!ASCII_NAME.test(written) && !(anyName ??= new RegExp(`^${PART}(?::${PART})?$`, "u")).test(written))
      return undefined;
    const [prefix, local] = splitName(written);
    return { written, prefix, local: interned(local), start, length: end - start, next };
  }
}

/** The engine's one copy of a property name, which a `Map` then finds without comparing characters. */
function interned(text: string): string {
  return Object.keys({ [text]: true })[0]!;
}
