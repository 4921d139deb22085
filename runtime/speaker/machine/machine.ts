import type { Open } from "../../bgp/messages.js";
import { type Cause, isCease, isCollision, notify } from "./causes.js";
import type { SessionAction, SessionEvent, SessionState } from "./events.js";
import { type Agreement, agree, checkOpen, type ExpectedAs, outranks } from "./negotiate.js";

export interface MachineSettings {
  readonly open: Open;
  readonly expectedAs: ExpectedAs;
  readonly passive: boolean;
  /** In seconds. A third of the agreed hold time is used if that is shorter. */
  readonly keepaliveInterval: number;
  /** Seconds from a failure to the next connection attempt: `first`, then doubling up to `longest`. */
  readonly retry: { readonly first: number; readonly longest: number };
}

interface Connection<Link> {
  readonly link: Link;
  readonly outbound: boolean;
  state: "OPENSENT" | "OPENCONFIRM" | "ESTABLISHED";
  agreement?: Agreement;
  holdExpiresAt: number;
  keptAliveAt: number;
}

const SECOND = 1000;
const NEVER = Number.POSITIVE_INFINITY;
/** The "large value" that RFC 4271 gives a peer to send its OPEN. */
const OPEN_WAIT = 240 * SECOND;
const MOST_ADVANCED_FIRST = ["ESTABLISHED", "OPENCONFIRM", "OPENSENT"] as const;

/**
 * The state machine of RFC 4271 for one neighbor. It holds all of that neighbor's connections, so that it can settle
 * a collision. It does no I/O and reads no clock: times are the caller's milliseconds.
 */
export class SessionMachine<Link> {
  private isStarted = false;
  private isConnecting = false;
  private connections: Connection<Link>[] = [];
  private retryAt = NEVER;
  private failures = 0;
  private now = 0;
  private actions: SessionAction<Link>[] = [];

  /** `random` gives a number from 0 to 1, to keep two speakers from retrying in step. */
  constructor(
    public settings: MachineSettings,
    private readonly random: () => number,
  ) {}

  get state(): SessionState {
    if (!this.isStarted) return "IDLE";
    const reached = MOST_ADVANCED_FIRST.find((state) => this.connections.some((each) => each.state === state));
    return reached ?? (this.isConnecting ? "CONNECT" : "ACTIVE");
  }

  /** When the machine next needs a "tick"; infinite if it needs none. */
  get deadline(): number {
    let deadline = this.retryAt;
    for (const each of this.connections) deadline = Math.min(deadline, each.holdExpiresAt, this.keepaliveDueAt(each));
    return deadline;
  }

  handle(event: SessionEvent<Link>, now: number): SessionAction<Link>[] {
    this.now = now;
    this.actions = [];
    this.dispatch(event);
    return this.actions;
  }

  private dispatch(event: SessionEvent<Link>): void {
    switch (event.type) {
      case "start":
        return this.start();
      case "stop":
        return this.stop(event.cause);
      case "tick":
        return this.tick();
      case "connect-failed":
        return this.connectFailed(event.cause);
      case "connected":
        return this.connected(event.link, event.outbound);
      case "open":
        return this.on(event.link, (connection) => this.receiveOpen(connection, event.open));
      case "keepalive":
        return this.on(event.link, (connection) => this.receiveKeepalive(connection));
      case "routes":
        return this.on(event.link, (connection) => this.receiveRoutes(connection));
      case "failed":
        return this.on(event.link, (connection) => this.close(connection, event.cause));
    }
  }

  /** News of a connection that is already closed is of no use. */
  private on(link: Link, react: (connection: Connection<Link>) => void): void {
    const connection = this.connections.find((each) => each.link === link);
    if (connection) react(connection);
  }

  private start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    this.failures = 0;
    this.connect();
  }

  private stop(cause: Cause): void {
    this.isStarted = false;
    this.cancelConnect();
    for (const connection of this.connections) this.close(connection, cause);
  }

  private tick(): void {
    for (const connection of this.connections) {
      if (this.now >= connection.holdExpiresAt) {
        this.close(connection, notify("hold-timer-expired", "the hold timer expired"));
      } else if (this.now >= this.keepaliveDueAt(connection)) {
        this.keepAlive(connection);
      }
    }
    if (this.now < this.retryAt) return;
    if (this.isConnecting)
      this.actions.push({ type: "report", cause: { message: "the connection attempt timed out" } });
    this.cancelConnect();
    this.connect();
  }

  private connect(): void {
    if (this.settings.passive) return;
    this.isConnecting = true;
    this.retryAt = this.now + this.settings.retry.longest * SECOND;
    this.actions.push({ type: "connect" });
  }

  private cancelConnect(): void {
    if (this.isConnecting) this.actions.push({ type: "cancel-connect" });
    this.isConnecting = false;
    this.retryAt = NEVER;
  }

  private connectFailed(cause: Cause): void {
    if (!this.isConnecting) return;
    this.isConnecting = false;
    this.retryAt = NEVER;
    if (this.connections.length === 0) this.actions.push({ type: "report", cause });
    this.scheduleRetry();
  }

  private scheduleRetry(): void {
    if (!this.isStarted || this.settings.passive || this.isConnecting) return;
    // An incoming connection that never sends its OPEN must not keep us from connecting.
    if (this.connections.some((each) => each.outbound || each.state !== "OPENSENT")) return;
    const { first, longest } = this.settings.retry;
    const wait = Math.min(first * 2 ** this.failures++, longest) * (1 - this.random() / 4);
    this.retryAt = Math.min(this.retryAt, this.now + wait * SECOND);
  }

  private connected(link: Link, outbound: boolean): void {
    if (!this.isStarted) {
      this.actions.push({ type: "close", link, cause: notify("rejected", "the neighbor is idle") });
      return;
    }
    if (outbound) {
      this.isConnecting = false;
      this.retryAt = NEVER;
    }
    const abandoned = this.connections.find((each) => each.outbound === outbound && each.state !== "ESTABLISHED");
    this.connections.push({ link, outbound, state: "OPENSENT", holdExpiresAt: this.now + OPEN_WAIT, keptAliveAt: 0 });
    if (abandoned) this.close(abandoned, notify("collision", "the peer opened a newer connection"));
    this.actions.push({ type: "send-open", link, open: this.settings.open });
  }

  private receiveOpen(connection: Connection<Link>, peer: Open): void {
    if (connection.state !== "OPENSENT") return this.refuse(connection, "an OPEN");
    const refusal = checkOpen(peer, this.settings.open, this.settings.expectedAs);
    if (refusal) return this.close(connection, refusal);
    connection.state = "OPENCONFIRM";
    connection.agreement = agree(this.settings.open, peer);
    if (!this.survivesCollision(connection, peer)) return;
    this.cancelConnect();
    this.restartHoldTimer(connection);
    this.keepAlive(connection);
  }

  /** RFC 4271 section 6.8, and RFC 4724 section 4.2 for a peer that restarted before we noticed. */
  private survivesCollision(connection: Connection<Link>, peer: Open): boolean {
    const other = this.connections.find((each) => each !== connection && each.state !== "OPENSENT");
    if (!other) return true;
    const isRestart = !connection.outbound && Boolean(other.agreement?.gracefulRestart?.families.length);
    if (other.state === "ESTABLISHED" && isRestart) {
      this.close(other, { message: "the peer restarted" });
      return true;
    }
    const survives = other.state !== "ESTABLISHED" && connection.outbound === outranks(this.settings.open, peer);
    this.close(survives ? other : connection, notify("collision", "another connection with this peer is preferred"));
    return survives;
  }

  private receiveKeepalive(connection: Connection<Link>): void {
    const { link, agreement } = connection;
    if (!agreement) return this.refuse(connection, "a KEEPALIVE");
    this.restartHoldTimer(connection);
    if (connection.state === "ESTABLISHED") return;
    connection.state = "ESTABLISHED";
    this.actions.push({ type: "session-up", link, agreement });
  }

  private receiveRoutes(connection: Connection<Link>): void {
    if (connection.state === "ESTABLISHED") this.restartHoldTimer(connection);
    else this.refuse(connection, "an UPDATE or ROUTE-REFRESH");
  }

  private refuse(connection: Connection<Link>, message: string): void {
    const { state } = connection;
    this.close(connection, notify(`unexpected-in-${state}`, `the peer sent ${message} in state ${state}`));
  }

  private close(connection: Connection<Link>, cause: Cause): void {
    this.connections = this.connections.filter((each) => each !== connection);
    this.actions.push({ type: "close", link: connection.link, cause });
    const wasEstablished = connection.state === "ESTABLISHED";
    const isRoutine = isCollision(cause) || !this.isStarted || this.state === "ESTABLISHED";
    if (wasEstablished || !isRoutine) this.actions.push({ type: "report", cause });
    if (wasEstablished) {
      this.actions.push({ type: "session-down", cause });
      // After a protocol error the wait keeps growing: the same error is likely to come again.
      if (!cause.notification || isCease(cause)) this.failures = 0;
    }
    this.scheduleRetry();
  }

  private restartHoldTimer(connection: Connection<Link>): void {
    const holdTime = connection.agreement?.holdTime;
    connection.holdExpiresAt = holdTime ? this.now + holdTime * SECOND : NEVER;
  }

  private keepAlive(connection: Connection<Link>): void {
    connection.keptAliveAt = this.now;
    this.actions.push({ type: "send-keepalive", link: connection.link });
  }

  private keepaliveDueAt({ agreement, keptAliveAt }: Connection<Link>): number {
    if (!agreement?.holdTime) return NEVER;
    const interval = Math.min(this.settings.keepaliveInterval || NEVER, agreement.holdTime / 3);
    // RFC 4271 section 4.4 allows one a second at most.
    return keptAliveAt + Math.max(interval, 1) * SECOND;
  }
}
