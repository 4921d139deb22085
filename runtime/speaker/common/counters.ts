import type { Message } from "../../bgp/messages.js";

export type MessageCounts = Record<Uppercase<Message["type"]>, number>;

const COUNTER_NAMES = {
  open: "OPEN",
  update: "UPDATE",
  notification: "NOTIFICATION",
  keepalive: "KEEPALIVE",
  "route-refresh": "ROUTE-REFRESH",
} as const;

function noMessages(): MessageCounts {
  return { OPEN: 0, UPDATE: 0, NOTIFICATION: 0, KEEPALIVE: 0, "ROUTE-REFRESH": 0 };
}

/** Totals for one neighbor, over all its sessions. */
export class Counters {
  readonly sent = noMessages();
  readonly received = noMessages();
  establishedTransitions = 0;
  erroneousUpdates = 0;
  routesHeldBack = 0;

  count(direction: "sent" | "received", type: Message["type"]): void {
    this[direction][COUNTER_NAMES[type]]++;
  }
}
