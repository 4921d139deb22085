import type { Family } from "../../bgp/model.js";
import { notify } from "./causes.js";
import type { Cause } from "./events.js";

/** What one side says of itself in its OPEN. */
export interface Offer {
  readonly as: number;
  readonly routerId: string;
  /** In seconds. Zero turns the hold timer and keepalives off. */
  readonly holdTime: number;
  readonly families: readonly Family[];
  readonly fourOctetAs: boolean;
  readonly routeRefresh: boolean;
  readonly extendedMessages: boolean;
  readonly receivesPaths: readonly Family[];
  readonly sendsPaths: readonly Family[];
  readonly gracefulRestart?: GracefulRestart;
}

export interface GracefulRestart {
  /** In seconds. */
  readonly restartTime: number;
  /** The families whose routes should outlive a lost connection. */
  readonly families: readonly Family[];
  /** Those that it kept forwarding through its latest restart. */
  readonly preserved: readonly Family[];
}

/** What both sides offered, seen from ours. `gracefulRestart` is the peer's, if we help it. */
export interface Agreement extends Omit<Offer, "as" | "routerId"> {
  readonly peer: Offer;
}

/** The AS that a neighbor must have: a number, or any but ours. */
export type ExpectedAs = number | "external";

/** Why a peer's OPEN cannot be accepted (RFC 4271 section 6.2, RFC 6286, RFC 7607), if it cannot. */
export function objectionTo(peer: Offer, ours: Offer, expectedAs: ExpectedAs): Cause | undefined {
  const hasExpectedAs = expectedAs === "external" ? peer.as !== ours.as : peer.as === expectedAs;
  if (!hasExpectedAs || peer.as === 0) {
    const expected = expectedAs === "external" ? "an external AS" : `AS ${expectedAs}`;
    return notify("bad-peer-as", `the peer is in AS ${peer.as}, but is configured as ${expected}`);
  }
  if (peer.routerId === "0.0.0.0") return notify("bad-identifier", "the peer's BGP identifier is zero");
  if (peer.routerId === ours.routerId && peer.as === ours.as) {
    return notify("bad-identifier", `the peer has our own BGP identifier, ${ours.routerId}`);
  }
  if (peer.holdTime === 1 || peer.holdTime === 2) {
    return notify("unacceptable-hold-time", `the peer's hold time is ${peer.holdTime} s; it must be 0 or at least 3`);
  }
  return undefined;
}

export function agree(ours: Offer, peer: Offer): Agreement {
  const families = common(ours.families, peer.families);
  const restart = ours.gracefulRestart && peer.gracefulRestart;
  return {
    peer,
    families,
    holdTime: Math.min(ours.holdTime, peer.holdTime),
    fourOctetAs: ours.fourOctetAs && peer.fourOctetAs,
    routeRefresh: ours.routeRefresh && peer.routeRefresh,
    extendedMessages: ours.extendedMessages && peer.extendedMessages,
    receivesPaths: common(families, common(ours.receivesPaths, peer.sendsPaths)),
    sendsPaths: common(families, common(ours.sendsPaths, peer.receivesPaths)),
    gracefulRestart: restart && { ...restart, families: common(families, restart.families) },
  };
}

/** In a collision, the connection opened by the higher identifier stays; then by the higher AS (RFC 6286). */
export function outranks(ours: Offer, peer: Offer): boolean {
  return (identifierValue(ours.routerId) - identifierValue(peer.routerId) || ours.as - peer.as) > 0;
}

function identifierValue(routerId: string): number {
  return routerId.split(".").reduce((value, octet) => value * 256 + Number(octet), 0);
}

function common(some: readonly Family[], others: readonly Family[]): Family[] {
  return some.filter((family) => others.includes(family));
}
