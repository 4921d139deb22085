import { write } from "node:fs";
import { type Logger, pino } from "pino";

/** Lines are dropped while this much waits to be written. */
const MOST_WAITING_BYTES = 2 ** 20;
const RETRY_MS = 50;

const destinations = new WeakMap<Logger, LogDestination>();

/** A log of JSON lines that never holds up the server: a line that cannot be written is dropped, and counted. */
export function createLog(level: string, descriptor: number): Logger {
  const formatters = { level: (label: string): object => ({ level: label }) };
  const destination = new LogDestination(descriptor, (dropped) => logger.warn({ dropped }, "log lines were dropped"));
  const logger: Logger = pino({ level, base: null, formatters, timestamp: pino.stdTimeFunctions.isoTime }, destination);
  destinations.set(logger, destination);
  return logger;
}

/** How many lines a log from `createLog` has dropped; 0 for any other. */
export function droppedLines(logger: Logger): number {
  return destinations.get(logger)?.dropped ?? 0;
}

class LogDestination {
  dropped = 0;
  private reported = 0;
  private waiting: string[] = [];
  private waitingBytes = 0;
  private isWriting = false;
  /** A write that failed part of the way leaves a line that the next one must end. */
  private isMidLine = false;

  constructor(
    private readonly descriptor: number,
    private readonly reportDropped: (count: number) => void,
  ) {}

  write(line: string): void {
    if (this.waitingBytes > MOST_WAITING_BYTES) {
      this.dropped++;
      return;
    }
    this.waiting.push(line);
    this.waitingBytes += line.length;
    if (!this.isWriting) this.writeWaiting();
  }

  private writeWaiting(): void {
    const lines = this.waiting;
    this.waiting = [];
    this.waitingBytes = 0;
    this.isWriting = lines.length > 0;
    if (this.isWriting) this.send(Buffer.from((this.isMidLine ? "\n" : "") + lines.join("")), lines.length);
  }

  private send(bytes: Buffer, lineCount: number): void {
    write(this.descriptor, bytes, (error, count) => {
      // A pipe that is full. The timer does not keep a server from stopping.
      if (error?.code === "EAGAIN") return void setTimeout(() => this.send(bytes, lineCount), RETRY_MS).unref();
      if (error) this.dropped += Math.min(lineCount, bytes.toString().split("\n").length - 1);
      else {
        this.isMidLine = bytes[count - 1] !== 0x0a;
        if (count < bytes.length) return this.send(bytes.subarray(count), lineCount);
        if (this.dropped > this.reported && this.waiting.length === 0) {
          this.reportDropped(this.dropped - this.reported);
          this.reported = this.dropped;
        }
      }
      this.writeWaiting();
    });
  }
}
