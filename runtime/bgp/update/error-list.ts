import { attributeName } from "../attributes/codes.js";
import type { Span } from "../attributes/frame.js";
import { DecodeError, type ErrorHandling } from "../errors.js";
import { HEADER_SIZE } from "../header.js";
import { STANDARD_MAX_SIZE } from "../options.js";

/** One message can hold thousands of errors that cost its sender nothing. */
const MOST_DISCARDS_LISTED = 256;
const MOST_NOTIFICATION_DATA = STANDARD_MAX_SIZE - HEADER_SIZE - 2;

/** The errors of one UPDATE that the session survives. */
export class ErrorList {
  readonly errors: DecodeError[] = [];
  /** The first one that calls for treat-as-withdraw. */
  rejection: DecodeError | undefined = undefined;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  add(error: DecodeError): void {
    this.errors.push(error);
    if (error.action === "treat-as-withdraw") this.rejection ??= error;
  }

  addAt(offset: number, reason: string, handling: ErrorHandling): void {
    if (this.lists(handling)) this.add(new DecodeError(offset, reason, handling));
  }

  addIn(span: Span, reason: string, handling: ErrorHandling): void {
    if (this.lists(handling)) this.add(this.errorIn(span, reason, handling));
  }

  /** An error that names its attribute and has it as the NOTIFICATION's data. */
  errorIn(span: Span, reason: string, handling: ErrorHandling, offset: number = span.start): DecodeError {
    const end = Math.min(span.end, span.start + MOST_NOTIFICATION_DATA);
    const attribute = new Uint8Array(this.bytes.subarray(span.start, end));
    return new DecodeError(offset, `${attributeName(span.code)}: ${reason}`, handling, attribute);
  }

  /** What a reader threw inside an attribute, as such an error. */
  restate(span: Span, error: unknown, handling: ErrorHandling): DecodeError {
    if (!(error instanceof DecodeError)) throw error;
    return this.errorIn(span, error.reason, handling, error.offset);
  }

  private lists({ action }: ErrorHandling): boolean {
    return action === "treat-as-withdraw" || this.errors.length < MOST_DISCARDS_LISTED;
  }
}

/** The same error, as one that resets the session. */
export function escalated({ offset, reason, notification }: DecodeError): DecodeError {
  const { code, subcode, data } = notification;
  return new DecodeError(offset, reason, { action: "reset-session", code, subcode }, data);
}
