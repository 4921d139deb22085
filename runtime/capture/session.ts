import { decodeMessage } from "../bgp/decode.js";
import { DecodeError } from "../bgp/errors.js";
import { MVPN_FAMILIES } from "../bgp/families.js";
import { HEADER_SIZE, MessageType } from "../bgp/header.js";
import type { Open } from "../bgp/messages.js";
import type { Family } from "../bgp/model.js";
import { addPathFamilies, negotiate } from "../bgp/negotiate.js";
import { NO_FACTS, type SessionFacts } from "./items.js";

export type Side = 0 | 1;

/** An observer sees an external peer's LOCAL_PREF, and OpenDaylight's routes, which lack their agreed path ids. */
const AS_OBSERVER = { external: false, dialect: "odl" } as const;

/** Learns from the OPENs of one connection how each side encodes its messages. */
export class SessionWatcher {
  private readonly opens: [Open?, Open?] = [];
  private facts: readonly [SessionFacts, SessionFacts] = [NO_FACTS, NO_FACTS];

  factsFor(message: Uint8Array, side: Side): SessionFacts {
    const open = asOpen(message);
    if (!open) return this.facts[side];
    this.opens[side] = open;
    const [first, second] = this.opens;
    this.facts = [between(first, second), between(second, first)];
    return NO_FACTS;
  }
}

/** For a stream that does not say who sent what: either of the last two OPENs may be the sender's. */
export function undirectedFacts(): (message: Uint8Array) => SessionFacts {
  let earlier: Family[] = [];
  let facts = NO_FACTS;
  return (message) => {
    const open = asOpen(message);
    if (!open) return facts;
    const offered = addPathFamilies(open, "send", MVPN_FAMILIES);
    facts = likely([...earlier, ...offered]);
    earlier = offered;
    return NO_FACTS;
  };
}

function between(sender: Open | undefined, receiver: Open | undefined): SessionFacts {
  if (sender && receiver) return { options: { ...negotiate(sender, receiver), ...AS_OBSERVER }, certain: true };
  return likely(addPathFamilies((sender ?? receiver)!, sender ? "send" : "receive", MVPN_FAMILIES));
}

function likely(addPath: readonly Family[]): SessionFacts {
  return addPath.length === 0 ? NO_FACTS : { options: { addPath }, certain: false };
}

function asOpen(bytes: Uint8Array): Open | undefined {
  if (bytes[HEADER_SIZE - 1] !== MessageType.OPEN) return undefined;
  try {
    const message = decodeMessage(bytes);
    return message.type === "open" ? message : undefined;
  } catch (error) {
    // A malformed OPEN teaches nothing. Whoever decodes the message reports it.
    if (error instanceof DecodeError) return undefined;
    throw error;
  }
}
