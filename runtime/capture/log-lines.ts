// Hex in the log of a router or controller, where other text stands before and between the messages.

const MARKER = /(?<![0-9a-z])(?:0x)?(?:ff[\s:]?){16}/i;
/** Text with this in it may be a damaged message, which must not be skipped. */
const PART_OF_MARKER = /(?:ff[\s:]?){4}/i;
const TIME_STAMP = /^.{0,40}\d\d:\d\d:\d\d[.,]\d{3}/;
/** A word that is not hex, and then a sign that something follows. */
const LABEL = /[g-wyz].*[:=|>)\]][\s"']*$/i;
/** The lines that tcpdump and Wireshark put above a dump. */
const DUMP_HEADING = / > \S+: Flags \[|^(Frame|Packet) \(\d+ bytes\):/;
const MAX_PREFIX_LENGTH = 400;

/** Whether the line only says what follows. */
export function isHeading(line: string): boolean {
  return DUMP_HEADING.test(line) || (TIME_STAMP.test(line) && !PART_OF_MARKER.test(line));
}

export class LogPrefixes {
  /** Of the prefix before the latest marker. The message's further lines repeat it, with other times. */
  private shape = "";

  /** The line with spaces in place of its prefix, so that columns still count. */
  blankOut(line: string, insideMessage: boolean): string {
    if (!insideMessage || !this.isRepeatedIn(line)) {
      const markerAt = line.search(MARKER);
      if (markerAt < 0) return line;
      const prefix = line.slice(0, markerAt);
      this.shape = isPrefix(prefix) ? shapeOf(prefix) : "";
    }
    return line.slice(this.shape.length).padStart(line.length);
  }

  private isRepeatedIn(line: string): boolean {
    return this.shape !== "" && shapeOf(line.slice(0, this.shape.length)) === this.shape;
  }
}

function isPrefix(text: string): boolean {
  return text.length <= MAX_PREFIX_LENGTH && (TIME_STAMP.test(text) || LABEL.test(text)) && !PART_OF_MARKER.test(text);
}

function shapeOf(prefix: string): string {
  return prefix.replace(/[0-9a-f]/gi, "0");
}
