import { blockDecoder, wideEncoding } from "../yang/text.js";
import { type Interpretation, type InterpretOptions, interpret } from "./interpret.js";
import type { CaptureItem, CaptureProblem, Origin } from "./items.js";
import { CaptureReader } from "./reader.js";
import { type Sender, Senders, type SessionEnd } from "./senders.js";

export interface DecodedMessage extends Interpretation {
  readonly kind: "message";
  /** From 1. */
  readonly number: number;
  readonly origin: Origin;
  readonly bytes: Uint8Array;
  readonly sender: Sender;
}

export type CaptureEvent = DecodedMessage | SessionEnd | CaptureProblem;

/** Decodes the BGP messages in hex text, raw bytes, pcap, pcapng, MRT or BMP. It never throws on content. */
export class CaptureDecoder {
  private readonly reader = new CaptureReader();
  private readonly senders = new Senders();
  private count = 0;

  constructor(private readonly options: InterpretOptions = {}) {}

  /** What the chunk completes. */
  push(chunk: Uint8Array): CaptureEvent[] {
    return this.reader.push(chunk).flatMap((item) => this.eventsOf(item));
  }

  /** What was still held back. */
  end(): CaptureEvent[] {
    return this.reader.end().flatMap((item) => this.eventsOf(item));
  }

  private eventsOf(item: CaptureItem): CaptureEvent[] {
    if (item.kind === "disconnection") return this.senders.disconnect(item);
    if (item.kind !== "message") return [item];
    const { origin, bytes } = item;
    const reading = interpret(item, this.options);
    const sender = this.senders.senderAt(origin);
    const decoded: DecodedMessage = { kind: "message", number: ++this.count, origin, bytes, sender, ...reading };
    const ends = this.senders.observe(reading.message, sender, origin);
    return reading.message?.type === "notification" ? [decoded, ...ends] : [...ends, decoded];
  }
}

export function decodeCapture(bytes: Uint8Array, options: InterpretOptions = {}): CaptureEvent[] {
  const decoder = new CaptureDecoder(options);
  return [...decoder.push(bytes), ...decoder.end()];
}

/** Whether input that starts so is XML or JSON, and thus no capture. */
export function looksLikePayload(start: Uint8Array): boolean {
  return /^\s*[<{]/.test(blockDecoder(wideEncoding(start) ?? "utf-8")(start.subarray(0, 64), true));
}
