import { DecodeError } from "../../bgp/errors.js";
import type { Notification } from "../../bgp/messages.js";
import { describeNotification } from "../../bgp/notification.js";

/** Why a connection ends. */
export interface Cause {
  readonly message: string;
  readonly notification?: {
    readonly direction: "sent" | "received";
    readonly code: number;
    readonly subcode: number;
    readonly data?: Uint8Array;
  };
}

/** The NOTIFICATIONs that the speaker itself decides on, as code and subcode (RFC 4271, 4486, 6608). */
const NOTIFICATIONS = {
  "bad-peer-as": [2, 2],
  "bad-identifier": [2, 3],
  "unacceptable-hold-time": [2, 6],
  "hold-timer-expired": [4, 0],
  "unexpected-in-OPENSENT": [5, 1],
  "unexpected-in-OPENCONFIRM": [5, 2],
  "unexpected-in-ESTABLISHED": [5, 3],
  cease: [6, 0],
  "prefix-limit": [6, 1],
  shutdown: [6, 2],
  deconfigured: [6, 3],
  rejected: [6, 5],
  reconfigured: [6, 6],
  collision: [6, 7],
} as const;

/** A cause that the peer is told of. */
export function notify(name: keyof typeof NOTIFICATIONS, message: string): Cause {
  const [code, subcode] = NOTIFICATIONS[name];
  return { message, notification: { direction: "sent", code, subcode } };
}

export function notifiedByPeer(notification: Notification): Cause {
  const message = `the peer sent a NOTIFICATION: ${describeNotification(notification)}`;
  return { message, notification: { ...notification, direction: "received" } };
}

export function causeOfError(error: unknown): Cause {
  if (!(error instanceof DecodeError)) return notify("cease", `internal error: ${String(error)}`);
  return {
    message: `the peer sent a malformed message: ${error.message}`,
    notification: { ...error.notification, direction: "sent" },
  };
}

export function isCease({ notification }: Cause): boolean {
  return notification?.code === NOTIFICATIONS.cease[0];
}

export function isCollision(cause: Cause): boolean {
  return isCease(cause) && cause.notification?.subcode === NOTIFICATIONS.collision[1];
}
