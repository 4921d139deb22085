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
  const here = { line: 1, column: 1 };
  let at = 0;
  for (const offset of [...offsets].sort((a, b) => a - b)) {
    for (; at < offset; at++) advance(here, bytes, at);
    positions.set(offset, { ...here });
  }
  return positions;
}

/** The reverse, for positions in ascending order. One that is not given is the start of the text. */
export function offsetsAt(bytes: Uint8Array, positions: readonly Partial<Position>[]): number[] {
  const here = { line: 1, column: 1 };
  let at = 0;
  return positions.map(({ line = 1, column = 1 }) => {
    while (
      at < bytes.length &&
      (here.line < line || (here.line === line && here.column < column) || (bytes[at]! & 0xc0) === 0x80)
    ) {
      advance(here, bytes, at++);
    }
    return at;
  });
}

/** Moves a position past one byte. */
function advance(position: { line: number; column: number }, bytes: Uint8Array, at: number): void {
  const byte = bytes[at]!;
  if (byte === 0x0a || (byte === 0x0d && bytes[at + 1] !== 0x0a)) {
    position.line++;
    position.column = 1;
  } else if ((byte & 0xc0) !== 0x80) position.column += byte >= 0xf0 ? 2 : 1;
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
