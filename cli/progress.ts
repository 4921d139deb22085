import type { Input } from "../checker/find-inputs.js";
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

/** One line on a terminal that names the file being checked. A short run shows nothing. */
export class Progress {
  private done = 0;
  private visible = false;
  private nextRefresh: number;

  constructor(
    private readonly total: number,
    private readonly terminal: Terminal = process.stderr,
    private readonly now: () => number = Date.now,
  ) {
    this.nextRefresh = now() + QUIET_START_MS;
  }

  start({ file, size }: Pick<Input, "file" | "size">): void {
    this.done++;
    const isSlow = size >= SLOW_INPUT_BYTES;
    if (!this.terminal.isTTY || (!isSlow && this.now() < this.nextRefresh)) return;
    const line = `Checking ${this.done} of ${this.total}${isSlow ? ` (${Math.round(size / 1e6)} MB)` : ""}: ${printable(file)}`;
    this.terminal.write(CLEAR_LINE + line.slice(0, (this.terminal.columns || 80) - 1));
    this.visible = true;
    this.nextRefresh = this.now() + REFRESH_MS;
  }

  clear(): void {
    if (this.visible) this.terminal.write(CLEAR_LINE);
    this.visible = false;
  }
}
