import { isMvpnFamily } from "./families.js";
import type { Attributes, Family, RouteFamily } from "./model.js";

export interface Notification {
  readonly type: "notification";
  readonly code: number;
  readonly subcode: number;
  readonly data: Uint8Array;
}

/** What RFC 7606 has a receiver do, from the mildest to the strongest. */
export type ErrorAction =
  "discard-attribute" | "discard-route" | "treat-as-withdraw" | "disable-family" | "reset-session";

/** The consequence of an error in one part of a message. */
export interface ErrorHandling {
  readonly action: ErrorAction;
  readonly code: number;
  readonly subcode: number;
  readonly family?: RouteFamily;
}

const reset = (code: number, subcode: number): ErrorHandling => ({ action: "reset-session", code, subcode });
const withdraw = (subcode: number): ErrorHandling => ({ action: "treat-as-withdraw", code: 3, subcode });

export const Handling = {
  badMarker: reset(1, 1),
  badLength: reset(1, 2),
  badType: reset(1, 3),
  malformedOpen: reset(2, 0),
  badVersion: reset(2, 1),
  badIdentifier: reset(2, 3),
  badParameter: reset(2, 4),
  badHoldTime: reset(2, 6),
  malformedList: reset(3, 1),
  unknownWellKnown: reset(3, 2),
  badOptionalAttribute: reset(3, 9),
  badRefreshLength: reset(7, 1),
  badFraming: withdraw(1),
  missingAttribute: withdraw(3),
  badFlags: withdraw(4),
  badAttributeLength: withdraw(5),
  badOrigin: withdraw(6),
  badValue: withdraw(9),
  badAsPath: withdraw(11),
  discardAttribute: { action: "discard-attribute", code: 3, subcode: 9 },
  discardRoute: { action: "discard-route", code: 3, subcode: 9 },
} as const satisfies Record<string, ErrorHandling>;

/** An error in received bytes. */
export class DecodeError extends Error {
  override readonly name = "DecodeError";
  /** Counted from the first octet of the message. */
  readonly offset: number;
  readonly reason: string;
  readonly action: ErrorAction;
  /** The family to disable, when that is the action. */
  readonly routeFamily: RouteFamily | undefined;
  /** The same, if it is an MCAST-VPN family. */
  readonly family: Family | undefined;
  /** After an error in an UPDATE's routes, those of its attributes that could be read. */
  declare attributes?: Partial<Attributes>;
  /** What to send if the session is closed over this error. */
  readonly notification: Notification;

  constructor(offset: number, reason: string, handling: ErrorHandling, data: Uint8Array = new Uint8Array()) {
    super(`byte ${offset}: ${reason}`);
    this.offset = offset;
    this.reason = reason;
    this.action = handling.action;
    this.routeFamily = handling.family;
    this.family = isMvpnFamily(handling.family) ? handling.family : undefined;
    this.notification = { type: "notification", code: handling.code, subcode: handling.subcode, data };
  }
}

/** Member names and list positions that lead from a route, or a message, to one of its values. */
export type ValuePath = readonly (string | number)[];

/** As the end of a data path, where list positions count from 1. */
export function formatValuePath(at: ValuePath): string {
  return at.map((step) => (typeof step === "number" ? `[${step + 1}]` : `/${step}`)).join("");
}

/** A value that has no encoding. */
export class EncodeError extends Error {
  override readonly name = "EncodeError";
  readonly at: ValuePath;
  /** `at` as a data path. List positions count from 1. */
  readonly path: string;
  readonly reason: string;

  /** `root` is the data path of the value that `at` starts from. */
  constructor(at: ValuePath, reason: string, root = "") {
    const path = root + formatValuePath(at);
    super(path === "" ? reason : `${path}: ${reason}`);
    this.at = at;
    this.path = path;
    this.reason = reason;
  }
}
