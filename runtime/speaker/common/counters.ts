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

/** Something that went wrong, and when. */
export interface Incident {
  readonly time: Date;
  readonly message: string;
}

/** Totals for one neighbor, over all its sessions. */
export class Counters {
  readonly sent = noMessages();
  readonly received = noMessages();
  establishedTransitions = 0;
  erroneousUpdates = 0;
  routesHeldBack = 0;
  /** The UPDATEs of which a route or an attribute was not used, and the latest reason. */
  discards: (Incident & { readonly count: number }) | undefined;

  countDiscard(message: string): void {
    this.discards = { count: (this.discards?.count ?? 0) + 1, time: new Date(), message };
  }

  count(direction: "sent" | "received", type: Message["type"]): void {
    this[direction][COUNTER_NAMES[type]]++;
  }
}
