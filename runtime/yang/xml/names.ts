// XML names, each checked and made into a string once however often it recurs.

import { splitName } from "../data/values.js";
import { utf8Slice } from "../text/decode.js";

export interface XmlName {
  readonly written: string;
  readonly prefix: string | undefined;
  readonly local: string;
  readonly bytes: Uint8Array;
}

const START = String.raw`A-Z_a-z\xc0-\xd6\xd8-\xf6\xf8-\u02ff\u0370-\u037d\u037f-\u1fff\u200c-\u200d\u2070-\u218f\u2c00-\u2fef\u3001-\ud7ff\uf900-\ufdcf\ufdf0-\ufffd\u{10000}-\u{effff}`;
const PART = String.raw`[${START}][\u0300-\u036f${START}.0-9\xb7\u203f\u2040-]*`;
const QUALIFIED_NAME = new RegExp(`^${PART}(?::${PART})?$`, "u");

/** Every byte beyond ASCII may be part of a name; `QUALIFIED_NAME` has the last word. */
const IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(byte > 0x7f || /[\w.:-]/.test(String.fromCharCode(byte))),
);
const SLOTS = 1024;
const LONGEST_NAME = 1 << 16;

export class NameTable {
  private readonly known: (XmlName | undefined)[] = Array.from({ length: SLOTS }, () => undefined);

  constructor(private readonly bytes: Uint8Array) {}

  /** The name that starts at an offset, if a legal one does. */
  at(start: number): XmlName | undefined {
    const { bytes } = this;
    const limit = Math.min(bytes.length, start + LONGEST_NAME);
    let end = start;
    let hash = 0;
    for (; end < limit && IN_NAME[bytes[end]!] === 1; end++) hash = (hash * 31 + bytes[end]!) | 0;
    const slot = hash & (SLOTS - 1);
    const known = this.known[slot];
    if (known?.bytes.length === end - start && this.isAt(known, start)) return known;
    const written = utf8Slice(bytes, start, end);
    if (!QUALIFIED_NAME.test(written)) return undefined;
    const [prefix, local] = splitName(written);
    return (this.known[slot] = { written, prefix, local, bytes: bytes.subarray(start, end) });
  }

  isAt({ bytes: name }: XmlName, start: number): boolean {
    const { bytes } = this;
    for (let at = 0; at < name.length; at++) if (bytes[start + at] !== name[at]) return false;
    return true;
  }
}
