import { viewOf } from "./byte-queue.js";
import { Frames, MAX_FRAME_LENGTH } from "./frames.js";
import { type Emit, isoTime } from "./items.js";
import { BrokenFile, type Parser } from "./records.js";

/** The digits of a time stamp's fraction, by magic number. */
const FRACTION_DIGITS: ReadonlyMap<number, number> = new Map([
  [0xa1b2c3d4, 6],
  [0xa1b23c4d, 9],
]);

export function isPcap(start: DataView): boolean {
  return FRACTION_DIGITS.has(start.getUint32(0)) || FRACTION_DIGITS.has(start.getUint32(0, true));
}

export function* parsePcap(emit: Emit): Parser {
  const file = viewOf(yield { length: 24, part: "the pcap header" });
  const littleEndian = FRACTION_DIGITS.has(file.getUint32(0, true));
  const digits = FRACTION_DIGITS.get(file.getUint32(0, littleEndian))!;
  // The upper bits tell of a frame check sequence.
  const linkType = file.getUint32(20, littleEndian) & 0xffff;
  const frames = new Frames(emit);
  try {
    for (;;) {
      const part = `packet ${frames.number}`;
      const header = viewOf(yield { length: 16, part, optional: true });
      const field = (at: number): number => header.getUint32(at, littleEndian);
      const length = field(8);
      if (length > MAX_FRAME_LENGTH) throw new BrokenFile(`${part} declares an impossible length of ${length}`);
      frames.accept(yield { length, part }, linkType, () => isoTime(field(0), String(field(4)).padStart(digits, "0")));
    }
  } finally {
    frames.end();
  }
}
