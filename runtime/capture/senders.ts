// Who sent each message, and when a session's routes no longer count.
import type { Message } from "../bgp/messages.js";
import type { RouteFamily } from "../bgp/model.js";
import { describeNotification } from "../bgp/notification.js";
import { peerKey } from "./bmp/header.js";
import type { Disconnection, MonitoredRib, Origin } from "./items.js";

/** One source of routes: a direction of a connection or of an MRT peer, a RIB of a BMP peer, or all of a hex file. */
export interface Sender {
  /** Tells it from every other in the input. */
  readonly key: string;
  /** The same for both directions, and for all of a BMP peer's RIBs. */
  readonly session: string;
  /** Without a port. In BMP it is the monitored router's peer, whichever way the routes went. */
  readonly address?: string;
  readonly to?: string;
  /** The BGP identifier that goes with `address`. */
  readonly identifier?: string;
  readonly rib?: MonitoredRib;
}

/** The routes of every sender with this `session` are gone. */
export interface SessionEnd {
  readonly kind: "session-end";
  readonly origin: Origin;
  readonly session: string;
  readonly cause: "notification" | "new-session" | Disconnection["cause"];
  readonly reason: string;
}

interface SessionState {
  hasRoutes: boolean;
  /** The BGP identifier of each side whose OPEN was seen, by its sender's key. */
  readonly identifiers: Map<string, string>;
}

const WITH_PORT = /^(?:\[(.*)\]|([\d.]+)):\d+$/;

function withoutPort(endpoint: string): string {
  const match = WITH_PORT.exec(endpoint);
  return match?.[1] ?? match?.[2] ?? endpoint;
}

function pairOf(one: string, other: string): string {
  return one < other ? `${one} ${other}` : `${other} ${one}`;
}

export class Senders {
  private readonly sessions = new Map<string, SessionState>();
  /** The connections that have routes, by the pair of addresses that they join. */
  private readonly connections = new Map<string, Set<string>>();

  senderAt({ from, to, peer, bmp }: Origin): Sender {
    if (peer) {
      // A router that connects to its collector again reports the same peers, so the port is left out.
      const session = `${withoutPort(from ?? "")} ${peerKey(peer)}`;
      const { address, identifier, rib = "adj-rib-in" } = peer;
      return { key: `${session} ${bmp === "route-mirroring" ? "mirrored" : rib}`, session, address, identifier, rib };
    }
    if (from === undefined || to === undefined) return { key: "", session: "" };
    const [key, session] = [`${from} ${to}`, pairOf(from, to)];
    const identifier = this.sessions.get(session)?.identifiers.get(key);
    return { key, session, address: withoutPort(from), to: withoutPort(to), identifier };
  }

  /** The sessions that end with this message. An UPDATE or an OPEN counts after them. */
  observe(message: Message<RouteFamily> | undefined, sender: Sender, origin: Origin): SessionEnd[] {
    switch (message?.type) {
      case "notification":
        return this.end(sender.session, origin, "notification", describeNotification(message));
      case "open": {
        const ended = this.stateOf(sender).hasRoutes
          ? this.end(sender.session, origin, "new-session", "a new OPEN")
          : [];
        this.stateOf(sender).identifiers.set(sender.key, message.identifier);
        return ended;
      }
      case "update":
        return this.stateOf(sender).hasRoutes ? [] : this.begin(sender, origin);
      default:
        return [];
    }
  }

  disconnect({ origin, cause, reason }: Disconnection): SessionEnd[] {
    return this.end(this.senderAt(origin).session, origin, cause, reason);
  }

  private stateOf({ session }: Sender): SessionState {
    let state = this.sessions.get(session);
    if (!state) this.sessions.set(session, (state = { hasRoutes: false, identifiers: new Map() }));
    return state;
  }

  /**
   * Two speakers have one session, so routes on a new connection end the one before, even if its end was not captured.
   * An OPEN alone does not: it may lose a collision.
   */
  private begin(sender: Sender, origin: Origin): SessionEnd[] {
    const { address, to, session } = sender;
    const state = this.stateOf(sender);
    state.hasRoutes = true;
    if (address === undefined || to === undefined) return [];
    const addresses = pairOf(address, to);
    const earlier = [...(this.connections.get(addresses) ?? [])].filter(
      (other) => other !== session && this.sessions.get(other)?.hasRoutes,
    );
    const replaced = earlier.filter((other) => haveSameSpeakers(this.sessions.get(other)!, state, address !== to));
    this.connections.set(addresses, new Set([...earlier.filter((other) => !replaced.includes(other)), session]));
    return replaced.flatMap((other) => this.end(other, origin, "new-session", "a later connection took its place"));
  }

  private end(session: string, origin: Origin, cause: SessionEnd["cause"], reason: string): SessionEnd[] {
    const hadRoutes = this.sessions.get(session)?.hasRoutes;
    this.sessions.delete(session);
    return hadRoutes ? [{ kind: "session-end", origin, session, cause, reason }] : [];
  }
}

/** In a lab, many speakers share an address, and only their identifiers tell them apart. */
function haveSameSpeakers(earlier: SessionState, later: SessionState, addressesDiffer: boolean): boolean {
  const [before, after] = [[...earlier.identifiers.values()], [...later.identifiers.values()]];
  if (after.length === 0) return false;
  return before.length === 0 ? addressesDiffer : before.every((identifier) => after.includes(identifier));
}
