import { setImmediate as nextTurn } from "node:timers/promises";
import type { EventLog, LogEntry, LogReader } from "./event-log.js";
import { PIECE_LENGTH } from "./http/body.js";
import type { Encoding } from "./http/media-types.js";
import type { BodyStream } from "./http/messages.js";

/** A comment now and then keeps proxies from dropping a quiet stream, and finds the readers that are gone. */
const KEEP_ALIVE_MS = 15_000;
const COMMENT = ":\n\n";

/** One client's subscription, as server-sent events (RFC 8040, 6). A slow reader holds nobody up. */
export class EventStream implements BodyStream, LogReader {
  position: LogEntry;
  /** Sent at once, so that the client knows that it is subscribed. */
  private isCommentDue = true;
  private isEnding = false;
  private resume: (() => void) | undefined;
  private readonly wake = (): void => this.resume?.();
  private readonly keepAlive = setInterval(() => {
    this.isCommentDue = true;
    this.wake();
  }, KEEP_ALIVE_MS).unref();

  constructor(
    private readonly log: EventLog,
    private readonly encoding: Encoding,
    private readonly onClose: () => void,
  ) {
    this.position = log.join(this);
  }

  async read(): Promise<string | undefined> {
    await nextTurn();
    for (;;) {
      const piece = this.takePiece();
      if (piece !== "") return piece;
      if (this.isEnding) return undefined;
      this.log.onNext(this.wake);
      await new Promise<void>((resolve) => (this.resume = resolve));
    }
  }

  close(): void {
    this.endWith(undefined);
    this.onClose();
  }

  overflow(): void {
    this.endWith({ time: Date.now(), notification: this.log.feed.overflow, end: 0, next: undefined });
  }

  private endWith(last: LogEntry | undefined): void {
    this.log.leave(this, this.wake);
    clearInterval(this.keepAlive);
    this.isEnding = true;
    this.position = { ...this.position, next: last };
    this.wake();
  }

  private takePiece(): string {
    let piece = this.isCommentDue ? COMMENT : "";
    this.isCommentDue = false;
    while (piece.length < PIECE_LENGTH && this.position.next) {
      this.position = this.position.next;
      piece += `data: ${this.envelope(this.position)}\n\n`;
    }
    return piece;
  }

  private envelope({ time, notification }: LogEntry): string {
    const eventTime = new Date(time).toISOString();
    if (this.encoding === "json") {
      return `{"ietf-restconf:notification":{"eventTime":"${eventTime}",${notification.slice(1)}}`;
    }
    // A line break in the data would end the field, so each line gets a field of its own.
    const lines = this.log.feed
      .toXml(notification)
      .trim()
      .split(/\r\n?|\n/);
    const namespace = "urn:ietf:params:xml:ns:netconf:notification:1.0";
    return `<notification xmlns="${namespace}"><eventTime>${eventTime}</eventTime>${lines.join("\ndata: ")}</notification>`;
  }
}
