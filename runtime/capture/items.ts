import type { DecodeOptions } from "../bgp/options.js";

/** Where something stands in the input, as far as the format tells. */
export interface Origin {
  /** In hex text, from 1. */
  readonly line?: number;
  readonly column?: number;
  /** In pcap and pcapng, from 1, as Wireshark counts. */
  readonly packet?: number;
  /** In MRT, from 1. */
  readonly record?: number;
  /** In binary input that has no packet or record to name. */
  readonly offset?: number;
  /** In ISO 8601. */
  readonly time?: string;
  readonly from?: string;
  readonly to?: string;
}

/** What the input says about how a message is encoded. */
export interface SessionFacts {
  readonly options: DecodeOptions;
  /** False when the options are only likely, as after one OPEN of the two. */
  readonly certain: boolean;
}

export const NO_FACTS: SessionFacts = { options: {}, certain: false };

export interface CapturedMessage {
  readonly kind: "message";
  readonly origin: Origin;
  readonly bytes: Uint8Array;
  readonly session: SessionFacts;
}

/** An `error` is damaged input. A `note` tells of valid input that was skipped. */
export interface CaptureProblem {
  readonly kind: "error" | "note";
  readonly origin: Origin;
  readonly reason: string;
}

export type CaptureItem = CapturedMessage | CaptureProblem;

export type Emit = (item: CaptureItem) => void;

/** Reads one format, a chunk at a time. */
export interface FormatReader {
  push(chunk: Uint8Array): void;
  end(): void;
}

const LAST_SECOND_OF_9999 = 253_402_300_799;

/** `fraction` is the digits after the point. A time that no clock shows gives undefined. */
export function isoTime(seconds: number, fraction = ""): string | undefined {
  if (seconds < 0 || seconds > LAST_SECOND_OF_9999) return undefined;
  return `${new Date(seconds * 1000).toISOString().slice(0, 19)}${fraction && `.${fraction}`}Z`;
}

export function byteCount(count: number): string {
  return count === 1 ? "1 byte" : `${count} bytes`;
}
