/** Both count from 1; a column counts UTF-16 code units, as editors do. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

/** Text that cannot be read any further: bad bytes, bad syntax, or a limit passed. */
export class TextError extends Error implements Position {
  readonly line: number;
  readonly column: number;

  constructor(
    message: string,
    position: Position,
    readonly tag: "malformed-message" | "too-big" = "malformed-message",
  ) {
    super(message);
    this.line = position.line;
    this.column = position.column;
  }
}

/** The positions of byte offsets in UTF-8 text, found in one pass. */
export function positionsAt(bytes: Uint8Array, offsets: Iterable<number>): Map<number, Position> {
  const positions = new Map<number, Position>();
  let line = 1;
  let column = 1;
  let at = 0;
  for (const offset of [...offsets].sort((a, b) => a - b)) {
    for (; at < offset; at++) {
      const byte = bytes[at]!;
      if (byte === 0x0a || (byte === 0x0d && bytes[at + 1] !== 0x0a)) {
        line++;
        column = 1;
      } else if ((byte & 0xc0) !== 0x80) column += byte >= 0xf0 ? 2 : 1;
    }
    positions.set(offset, { line, column });
  }
  return positions;
}

/** The offset of the first byte from `from` on that is not white space, which XML and JSON define alike. */
export function afterSpace(bytes: Uint8Array, from: number): number {
  let at = from;
  for (let byte = bytes[at]; byte === 0x20 || byte === 0x0a || byte === 0x0d || byte === 0x09; ) byte = bytes[++at];
  return at;
}

export function errorAt(bytes: Uint8Array, offset: number, message: string, tag?: TextError["tag"]): TextError {
  return new TextError(message, positionsAt(bytes, [offset]).get(offset)!, tag);
}
