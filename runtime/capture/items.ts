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
  /** In BMP: the kind of BMP message that held it, and the monitored router's peer that it is about. */
  readonly bmp?: "route-monitoring" | "route-mirroring" | "peer-up" | "peer-down";
  readonly peer?: MonitoredPeer;
}

export type MonitoredRib = `adj-rib-${"in" | "out"}${"" | "-post-policy"}` | "loc-rib";

/** A BMP per-peer header (RFC 7854, section 4.2). */
export interface MonitoredPeer {
  /** For a Loc-RIB, which has no peer, this is the identifier. */
  readonly address: string;
  readonly as: number;
  readonly identifier: string;
  /** Of the peer's VRF or instance, unless that is the global one. */
  readonly distinguisher?: string;
  /** The RIB that a Route Monitoring message reports on. */
  readonly rib?: MonitoredRib;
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

/** The input shows that a session is over, by something other than a BGP message. */
export interface Disconnection {
  readonly kind: "disconnection";
  readonly origin: Origin;
  readonly cause: "closed" | "peer-down";
  readonly reason: string;
}

export type CaptureItem = CapturedMessage | CaptureProblem | Disconnection;

export type Emit = (item: CaptureItem) => void;

/** Reads one format, a chunk at a time. */
export interface FormatReader {
  push(chunk: Uint8Array): void;
  end(): void;
}

/** Such as "line 3" or "packet 12"; empty for the input as a whole. */
export function placeOf(origin: Origin): string {
  const units = ["line", "column", "packet", "record", "offset"] as const;
  return units.flatMap((unit) => (origin[unit] === undefined ? [] : `${unit} ${origin[unit]}`)).join(", ");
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
