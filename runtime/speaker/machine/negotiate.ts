import { ROUTE_FAMILIES, routeFamily } from "../../bgp/families.js";
import type { AddressFamily, Capability, Open } from "../../bgp/messages.js";
import type { RouteFamily } from "../../bgp/model.js";
import { negotiate, speakerAs } from "../../bgp/negotiate.js";
import type { SessionOptions } from "../../bgp/options.js";
import { type Cause, notify } from "./causes.js";

/** What follows from our OPEN and the peer's. */
export interface Agreement {
  readonly peerAs: number;
  readonly peerRouterId: string;
  /** In seconds. Zero turns the hold timer and keepalives off. */
  readonly holdTime: number;
  readonly families: readonly RouteFamily[];
  /** The kinds of capability that both sides have. */
  readonly capabilities: readonly Capability["type"][];
  readonly inbound: Required<SessionOptions>;
  readonly outbound: Required<SessionOptions>;
  /** The peer's terms, if it asks for help with restarts and we give it. */
  readonly gracefulRestart?: GracefulRestart;
}

export interface GracefulRestart {
  /** In seconds. */
  readonly restartTime: number;
  /** The families whose routes should outlive a lost connection. */
  readonly families: readonly RouteFamily[];
  /** Those that the peer kept forwarding through its latest restart. */
  readonly preserved: readonly RouteFamily[];
}

/** The AS that a neighbor must have: a number, or any but ours. */
export type ExpectedAs = number | "external";

/** Why a peer's OPEN cannot be accepted (RFC 4271 section 6.2, RFC 6286, RFC 7607), if it cannot. */
export function checkOpen(peer: Open, ours: Open, expectedAs: ExpectedAs): Cause | undefined {
  const peerAs = speakerAs(peer);
  const isInternal = peerAs === speakerAs(ours);
  if (peerAs === 0 || (expectedAs === "external" ? isInternal : peerAs !== expectedAs)) {
    const expected = expectedAs === "external" ? "an external AS" : `AS ${expectedAs}`;
    return notify("bad-peer-as", `the peer is in AS ${peerAs}, but is configured to be in ${expected}`);
  }
  if (peer.identifier === "0.0.0.0") return notify("bad-identifier", "the peer's BGP identifier is zero");
  if (isInternal && peer.identifier === ours.identifier) {
    return notify("bad-identifier", `the peer has our own BGP identifier, ${ours.identifier}`);
  }
  if (!isLegalHoldTime(peer.holdTime)) {
    return notify("unacceptable-hold-time", `the peer's hold time is ${peer.holdTime} s; it must be 0 or at least 3`);
  }
  return undefined;
}

export function isLegalHoldTime(seconds: number): boolean {
  return seconds === 0 || (seconds >= 3 && seconds <= 0xffff);
}

export function agree(ours: Open, peer: Open): Agreement {
  const offered = (open: Open): AddressFamily[] => open.capabilities.filter((each) => each.type === "multiprotocol");
  const families = familiesAmong(offered(peer), offered(ours).map(routeFamily));
  const shared = ours.capabilities.flatMap(({ type }) => peer.capabilities.filter((each) => each.type === type));
  const restart = shared.findLast((each) => each.type === "graceful-restart");
  const forwarding = restart?.families.filter((each) => each.forwarding) ?? [];
  return {
    peerAs: speakerAs(peer),
    peerRouterId: peer.identifier,
    holdTime: Math.min(ours.holdTime, peer.holdTime),
    families,
    capabilities: [...new Set(shared.map((each) => each.type))],
    inbound: negotiate(peer, ours, ROUTE_FAMILIES),
    outbound: negotiate(ours, peer, ROUTE_FAMILIES),
    gracefulRestart: restart && {
      restartTime: restart.restartTime,
      families: familiesAmong(restart.families, families),
      preserved: familiesAmong(forwarding, families),
    },
  };
}

/** In a collision, the connection opened by the higher identifier stays; then by the higher AS (RFC 6286). */
export function outranks(ours: Open, peer: Open): boolean {
  const byIdentifier = identifierValue(ours.identifier) - identifierValue(peer.identifier);
  return (byIdentifier || speakerAs(ours) - speakerAs(peer)) > 0;
}

function identifierValue(routerId: string): number {
  return routerId.split(".").reduce((value, octet) => value * 256 + Number(octet), 0);
}

function familiesAmong(
  listed: readonly AddressFamily[],
  candidates: readonly (RouteFamily | undefined)[],
): RouteFamily[] {
  const named = listed.map(routeFamily);
  return candidates.filter((family): family is RouteFamily => family !== undefined && named.includes(family));
}
