import { setImmediate as nextTurn } from "node:timers/promises";
import { PIECE_LENGTH } from "./http/body.js";
import type { Encoding } from "./http/media-types.js";
import type { BodyStream } from "./http/messages.js";

/** Writes one notification as a payload of its own, once a reader is ready for it. */
export type Notification = (encoding: Encoding) => string;

/** A source of notifications that clients can subscribe to. */
export interface EventFeed {
  readonly name: string;
  readonly description: string;
  /** How many notifications may wait for one reader. */
  readonly backlog: number;
  /** The last thing that a reader gets after it has let more than that pile up. */
  readonly overflow: Notification;
  /** Gives the function that ends the subscription. */
  subscribe(listener: (notification: Notification) => void): () => void;
}

interface Waiting {
  readonly time: number;
  readonly notification: Notification;
}

/** A comment now and then keeps proxies from dropping a quiet stream, and finds the readers that are gone. */
const KEEP_ALIVE_MS = 15_000;
const COMMENT = ":\n\n";

/** One client's subscription, as server-sent events (RFC 8040, 6). A slow reader holds nobody up. */
export class EventStream implements BodyStream {
  private waiting: Waiting[] = [];
  /** The oldest of those that wait, last first. */
  private next: Waiting[] = [];
  /** Sent at once, so that the client knows that it is subscribed. */
  private isCommentDue = true;
  private isEnding = false;
  private wake: (() => void) | undefined;
  private readonly unsubscribe: () => void;
  private readonly keepAlive = setInterval(() => {
    this.isCommentDue = true;
    this.wake?.();
  }, KEEP_ALIVE_MS).unref();

  constructor(
    private readonly feed: EventFeed,
    private readonly encoding: Encoding,
    private readonly onClose: () => void,
  ) {
    this.unsubscribe = feed.subscribe((notification) => this.add(notification));
  }

  async read(): Promise<string | undefined> {
    await nextTurn();
    for (;;) {
      const piece = this.takePiece();
      if (piece !== "") return piece;
      if (this.isEnding) return undefined;
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
  }

  close(): void {
    this.endWith([]);
    this.onClose();
  }

  private add(notification: Notification): void {
    const time = Date.now();
    const count = this.waiting.push({ time, notification }) + this.next.length;
    if (count > this.feed.backlog) this.endWith([{ time, notification: this.feed.overflow }]);
    this.wake?.();
  }

  private endWith(last: Waiting[]): void {
    if (!this.isEnding) this.unsubscribe();
    clearInterval(this.keepAlive);
    this.isEnding = true;
    this.next = [];
    this.waiting = last;
    this.wake?.();
  }

  private takePiece(): string {
    let piece = this.isCommentDue ? COMMENT : "";
    this.isCommentDue = false;
    if (this.next.length === 0) [this.next, this.waiting] = [this.waiting.reverse(), []];
    while (piece.length < PIECE_LENGTH) {
      const event = this.next.pop();
      if (!event) break;
      // A line break in the data would end the field, so each line gets a field of its own.
      const lines = this.envelope(event).split(/\r\n?|\n/);
      piece += `data: ${lines.join("\ndata: ")}\n\n`;
    }
    return piece;
  }

  private envelope({ time, notification }: Waiting): string {
    const eventTime = new Date(time).toISOString();
    const content = notification(this.encoding).trim();
    if (this.encoding === "json")
      return `{"ietf-restconf:notification":{"eventTime":"${eventTime}",${content.slice(1)}}`;
    const namespace = "urn:ietf:params:xml:ns:netconf:notification:1.0";
    return `<notification xmlns="${namespace}"><eventTime>${eventTime}</eventTime>${content}</notification>`;
  }
}
