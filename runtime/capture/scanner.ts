import { HEADER_SIZE, MARKER_SIZE, MessageType } from "../bgp/header.js";
import { u16At } from "../bgp/octets/reader.js";
import { byteCount, type Emit, type SessionFacts } from "./items.js";
import { type ScanState, StreamScanner } from "./stream-scanner.js";

function hasMarker(bytes: Uint8Array, at: number): boolean {
  const end = Math.min(at + MARKER_SIZE, bytes.length);
  for (let index = at; index < end; index++) if (bytes[index] !== 0xff) return false;
  return true;
}

function declaredLength(bytes: Uint8Array, at: number): number {
  return u16At(bytes, at + MARKER_SIZE);
}

/** Whether a message very likely starts here. A longer run of `ff` is data that ends in a marker, or just data. */
export function isHeader(bytes: Uint8Array, at = 0): boolean {
  if (at + HEADER_SIZE > bytes.length || !hasMarker(bytes, at) || bytes[at + MARKER_SIZE] === 0xff) return false;
  const type = bytes[at + HEADER_SIZE - 1]!;
  return declaredLength(bytes, at) >= HEADER_SIZE && type >= MessageType.OPEN && type <= MessageType.ROUTE_REFRESH;
}

/** Cuts a byte stream into BGP messages. */
export class MessageScanner extends StreamScanner {
  /** `factsFor` is asked about each message in turn. */
  constructor(
    emit: Emit,
    private readonly factsFor: (message: Uint8Array) => SessionFacts,
  ) {
    super(emit);
  }

  protected lengthAt(bytes: Uint8Array, state: ScanState): number | undefined {
    if (bytes.length < HEADER_SIZE) return undefined;
    const length = declaredLength(bytes, 0);
    const isAtMessage = state === "in-step" ? hasMarker(bytes, 0) && length >= HEADER_SIZE : isHeader(bytes);
    return isAtMessage ? length : 0;
  }

  protected distanceToMessage(bytes: Uint8Array): number {
    const last = bytes.length - HEADER_SIZE;
    for (let at = bytes.indexOf(0xff, 1); at > 0 && at <= last; at = bytes.indexOf(0xff, at + 1)) {
      if (isHeader(bytes, at)) return at;
    }
    return last + 1;
  }

  protected whyNoMessage(bytes: Uint8Array): string {
    if (!hasMarker(bytes, 0)) return `a BGP message starts with a marker of ${MARKER_SIZE} ff bytes`;
    return `the message declares a length of ${declaredLength(bytes, 0)}, and its header alone has ${HEADER_SIZE}`;
  }

  protected describeCutShort(bytes: Uint8Array): string | undefined {
    if (!hasMarker(bytes, 0)) return undefined;
    const whole = bytes.length < HEADER_SIZE ? "inside its header" : `of the ${declaredLength(bytes, 0)} it declares`;
    return `the message is cut short after ${byteCount(bytes.length)} ${whole}`;
  }

  protected read(message: Uint8Array): void {
    this.emit({ kind: "message", origin: this.origin, bytes: message, session: this.factsFor(message) });
  }
}
