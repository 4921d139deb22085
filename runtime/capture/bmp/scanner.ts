import { HEADER_SIZE } from "../../bgp/header.js";
import { byteCount, type Emit } from "../items.js";
import { type ScanState, StreamScanner } from "../stream-scanner.js";
import {
  BMP_VERSION,
  BODY_AT,
  bmpLength,
  COMMON_HEADER_SIZE,
  findRouteMonitoring,
  hasBmpFraming,
  isRouteMonitoring,
  startsWithBmp,
} from "./header.js";
import { BmpMessages } from "./messages.js";

/** What it takes to recognise a Route Monitoring message. */
const SIGNATURE_SIZE = BODY_AT + HEADER_SIZE;

/** Cuts a BMP stream into messages. After damage, it goes on at the next Route Monitoring message. */
export class BmpScanner extends StreamScanner {
  private readonly messages: BmpMessages;

  constructor(emit: Emit) {
    super(emit);
    this.messages = new BmpMessages(emit);
  }

  override flush(): void {
    super.flush();
    this.messages.reportSkipped();
  }

  protected lengthAt(bytes: Uint8Array, state: ScanState): number | undefined {
    if (bytes.length < (state === "lost" ? SIGNATURE_SIZE : COMMON_HEADER_SIZE)) return undefined;
    const isAtMessage = { "in-step": hasBmpFraming, joining: startsWithBmp, lost: isRouteMonitoring }[state];
    return isAtMessage(bytes) ? bmpLength(bytes) : 0;
  }

  protected distanceToMessage(bytes: Uint8Array): number {
    const next = findRouteMonitoring(bytes);
    return Math.max(1, next >= 0 ? next : bytes.length - SIGNATURE_SIZE + 1);
  }

  protected whyNoMessage(bytes: Uint8Array): string {
    if (bytes[0] !== BMP_VERSION) return `a BMP message starts with its version, ${BMP_VERSION}, not ${bytes[0]}`;
    return `the BMP message declares an impossible length of ${bmpLength(bytes)}`;
  }

  protected describeCutShort(bytes: Uint8Array): string | undefined {
    return bytes[0] === BMP_VERSION ? `the BMP message is cut short after ${byteCount(bytes.length)}` : undefined;
  }

  protected read(message: Uint8Array): void {
    this.messages.read(message, this.origin);
  }
}
