const PIECES_AT_ONCE = 4096;

/** Joins any number of pieces. With `+=` each would stay an object, many times the size of a short text. */
export class Joiner {
  length = 0;
  private joined = "";
  private readonly pieces: string[] = [];

  add(piece: string): void {
    this.length += piece.length;
    if (this.pieces.push(piece) === PIECES_AT_ONCE) this.joined += this.pieces.splice(0).join("");
  }

  toString(): string {
    return this.joined + this.pieces.join("");
  }
}
