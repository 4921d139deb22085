import { getHeapStatistics } from "node:v8";

/** A source of notifications that clients can subscribe to. A notification is the JSON text of its payload. */
export interface EventFeed {
  readonly name: string;
  readonly description: string;
  /** The last notification that a reader gets when it has fallen too far behind. */
  readonly overflow: string;
  toXml(notification: string): string;
  /** Gives the function that ends the subscription. */
  subscribe(listener: (notification: string) => void): () => void;
}

export interface LogEntry {
  readonly time: number;
  readonly notification: string;
  /** The bytes of all entries so far, including this one. */
  readonly end: number;
  next: LogEntry | undefined;
}

export interface LogReader {
  /** The last entry that it has taken. It keeps all later ones in memory. */
  readonly position: LogEntry;
  /** Must leave the log and let go of its position. */
  overflow(): void;
}

/** What an entry takes in memory besides its text. */
const ENTRY_BYTES = 120;
const LARGEST_BACKLOG_BYTES = 256 * 2 ** 20;
const SHARE_OF_HEAP = 0.1;

/** The notifications of a feed that some reader has yet to take. All readers share them, and one limit in bytes. */
export class EventLog {
  private last: LogEntry = { time: 0, notification: "", end: 0, next: undefined };
  /** No reader is further back than this. */
  private floor = 0;
  private readonly readers = new Set<LogReader>();
  private readonly sleepers = new Set<() => void>();
  private unsubscribe: (() => void) | undefined;

  constructor(
    readonly feed: EventFeed,
    private readonly backlogBytes = Math.min(
      LARGEST_BACKLOG_BYTES,
      getHeapStatistics().heap_size_limit * SHARE_OF_HEAP,
    ),
  ) {}

  /** Gives the reader's first position. */
  join(reader: LogReader): LogEntry {
    this.readers.add(reader);
    this.unsubscribe ??= this.feed.subscribe((notification) => this.append(notification));
    return this.last;
  }

  leave(reader: LogReader, wake: () => void): void {
    this.sleepers.delete(wake);
    this.readers.delete(reader);
    if (this.readers.size > 0) return;
    this.unsubscribe?.();
    this.unsubscribe = undefined;
  }

  /** Calls `wake` once, at the next entry. */
  onNext(wake: () => void): void {
    this.sleepers.add(wake);
  }

  private append(notification: string): void {
    const end = this.last.end + Buffer.byteLength(notification) + ENTRY_BYTES;
    this.last = this.last.next = { time: Date.now(), notification, end, next: undefined };
    if (end - this.floor > this.backlogBytes) this.dropSlowReaders();
    if (this.sleepers.size === 0) return;
    for (const wake of this.sleepers) wake();
    this.sleepers.clear();
  }

  private dropSlowReaders(): void {
    this.floor = this.last.end;
    for (const reader of this.readers) {
      if (this.last.end - reader.position.end > this.backlogBytes) reader.overflow();
      else this.floor = Math.min(this.floor, reader.position.end);
    }
  }
}
