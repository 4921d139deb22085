import { printable } from "../runtime/yang/text.js";

const QUIET_START_MS = 300;
const REFRESH_MS = 100;
const SLOW_INPUT_BYTES = 8 << 20;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  readonly isTTY?: boolean;
  readonly columns?: number;
  write(text: string): unknown;
}

/** One line on a terminal that says what is being done. A short run shows nothing. */
export class StatusLine {
  private visible = false;
  private nextRefresh: number;

  constructor(
    private readonly given?: Terminal,
    private readonly now: () => number = Date.now,
  ) {
    this.nextRefresh = now() + QUIET_START_MS;
  }

  /** Standard error is touched only once there is something to show: see `standard-streams.ts`. */
  private get terminal(): Terminal {
    return this.given ?? process.stderr;
  }

  /** The text of a step that `isSlow` is shown at once. */
  show(text: string, isSlow: boolean = false): void {
    if ((!isSlow && this.now() < this.nextRefresh) || !this.terminal.isTTY) return;
    this.terminal.write(CLEAR_LINE + printable(text).slice(0, (this.terminal.columns || 80) - 1));
    this.visible = true;
    this.nextRefresh = this.now() + REFRESH_MS;
  }

  clear(): void {
    if (this.visible) this.terminal.write(CLEAR_LINE);
    this.visible = false;
  }
}

/** Names the file being checked. */
export class Progress extends StatusLine {
  private done = 0;

  start({ file, size }: { readonly file: string; readonly size: number }, total: number): void {
    const isSlow = size >= SLOW_INPUT_BYTES;
    this.show(`Checking ${++this.done} of ${total}${isSlow ? ` (${Math.round(size / 1e6)} MB)` : ""}: ${file}`, isSlow);
  }
}
