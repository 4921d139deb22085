import { decodeMessage } from "../bgp/decode.js";
import { DecodeError } from "../bgp/errors.js";
import { ROUTE_FAMILIES } from "../bgp/families.js";
import { HEADER_SIZE, MessageType } from "../bgp/header.js";
import type { Open } from "../bgp/messages.js";
import type { RouteFamily } from "../bgp/model.js";
import { addPathFamilies, negotiate } from "../bgp/negotiate.js";
import { NO_FACTS, type SessionFacts } from "./items.js";

export type Side = 0 | 1;

/** Learns from the OPENs of one connection how each side encodes its messages. */
export class SessionWatcher {
  private readonly opens: [Open?, Open?] = [];
  private facts: readonly [SessionFacts, SessionFacts] = [NO_FACTS, NO_FACTS];

  factsOf(side: Side): SessionFacts {
    return this.facts[side];
  }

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
  let earlier: RouteFamily[] = [];
  let facts = NO_FACTS;
  return (message) => {
    const open = asOpen(message);
    if (!open) return facts;
    const offered = addPathFamilies(open, "send", ROUTE_FAMILIES);
    facts = likely([...earlier, ...offered]);
    earlier = offered;
    return NO_FACTS;
  };
}

function between(sender: Open | undefined, receiver: Open | undefined): SessionFacts {
  // An observer sees what an external peer sent, even if its receiver discards some of it.
  if (sender && receiver)
    return { options: { ...negotiate(sender, receiver, ROUTE_FAMILIES), external: false }, certain: true };
  return likely(addPathFamilies((sender ?? receiver)!, sender ? "send" : "receive", ROUTE_FAMILIES));
}

function likely(addPath: readonly RouteFamily[]): SessionFacts {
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
