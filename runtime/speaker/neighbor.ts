import type { Socket } from "node:net";
import type { Logger } from "pino";
import { splitMessage } from "../bgp/decode.js";
import { encodeMessage } from "../bgp/encode.js";
import { DecodeError } from "../bgp/errors.js";
import type { Keepalive, Open } from "../bgp/messages.js";
import { STANDARD_MAX_SIZE } from "../bgp/options.js";
import type { Instance } from "../rib/instance.js";
import { Alarm } from "./common/alarm.js";
import { Counters, type Incident } from "./common/counters.js";
import type { Scheduler } from "./common/scheduler.js";
import { throttledLog } from "./common/throttled-log.js";
import { changesTerms, needsReset } from "./config/changes.js";
import type { NeighborSettings } from "./config/settings.js";
import { type Cause, causeOfError, notifiedByPeer, notify } from "./machine/causes.js";
import type { SessionAction, SessionEvent, SessionState } from "./machine/events.js";
import { SessionMachine } from "./machine/machine.js";
import type { Agreement } from "./machine/negotiate.js";
import { PeerRoutes } from "./routes/peer-routes.js";
import { Session } from "./session.js";
import { sourceAddress, whyOutOfReach } from "./sockets/addresses.js";
import { type Connect, Connector } from "./sockets/connector.js";
import { Link, type LinkHandlers } from "./sockets/link.js";
import type { TurnLimit } from "./sockets/turn-limit.js";

/** What all the neighbors of a speaker share. */
export interface Environment {
  /** The address that the speaker is bound to, once it is. */
  host: string | undefined;
  readonly connect: Connect;
  /** Spreads the connection attempts of a large configuration over turns of the event loop. */
  readonly connectLimit: TurnLimit;
  readonly scheduler: Scheduler;
  readonly logger: Logger;
}

/** The NOTIFICATION code of an error in an UPDATE. */
const UPDATE_ERROR = 3;
const BEFORE_AGREEMENT = { maxSize: STANDARD_MAX_SIZE };

/** Runs one neighbor's state machine: turns sockets and time into its events, and carries out its actions. */
export class Neighbor {
  readonly counters = new Counters();
  readonly routes: PeerRoutes;
  session: Session | undefined;
  /** Why the latest connection, or attempt at one, failed. */
  lastError: (Cause & Incident) | undefined;
  /** Why the latest established session ended. */
  lastDown: (Cause & Incident) | undefined;
  private readonly machine: SessionMachine<Link>;
  private readonly logger: Logger;
  private readonly connector: Connector;
  private readonly timer = new Alarm();
  /** Runs while the neighbor is kept idle for passing its prefix limit. */
  private readonly idleHold = new Alarm();

  private readonly handlers: LinkHandlers = {
    message: (link, bytes) => this.receive(link, bytes),
    error: (link, error) => this.fail(link, error),
    lost: (link, cause) => this.handle({ type: "failed", link, cause }),
    drained: (link) => this.sessionOn(link)?.wake(),
  };

  constructor(
    public settings: NeighborSettings,
    readonly instance: Instance,
    private readonly environment: Environment,
  ) {
    this.logger = environment.logger.child({ instance: instance.id, neighbor: settings.key });
    this.machine = new SessionMachine(settings, Math.random);
    this.routes = new PeerRoutes(instance, environment.scheduler);
    this.connector = new Connector(
      environment.connect,
      environment.connectLimit,
      (socket) => this.adopt(socket, true),
      (error) =>
        this.handle({ type: "connect-failed", cause: { message: `the connection attempt failed: ${error.message}` } }),
    );
  }

  get state(): SessionState {
    return this.machine.state;
  }

  get idleReason(): string | undefined {
    const { host } = this.environment;
    if (host === undefined) return "the speaker has no BGP port";
    if (this.idleHold.dueAt < Infinity) return "the peer passed its prefix limit; it may try again after connect-retry";
    return this.settings.defect ?? whyOutOfReach(host, this.settings);
  }

  /** Starts the neighbor if nothing stands in the way. */
  start(): void {
    const reason = this.idleReason;
    if (reason === undefined) this.handle({ type: "start" });
    else if (this.environment.host !== undefined) this.logger.warn({ reason }, "neighbor stays idle");
  }

  stop(cause: Cause): void {
    this.idleHold.cancel();
    this.handle({ type: "stop", cause });
    this.routes.remove();
  }

  reconfigure(settings: NeighborSettings): void {
    const before = this.settings;
    this.settings = this.machine.settings = settings;
    this.idleHold.cancel();
    if (needsReset(before, settings, this.session?.link) || this.idleReason !== undefined) {
      this.handle({ type: "stop", cause: notify("reconfigured", "the neighbor's configuration changed") });
    }
    if (changesTerms(before, settings)) this.routes.remove();
    this.session?.reconfigure(settings);
    this.start();
    this.enforcePrefixLimit();
  }

  adopt(socket: Socket, outbound: boolean): void {
    this.handle({ type: "connected", link: new Link(socket, outbound, this.handlers), outbound });
  }

  private handle(event: SessionEvent<Link>): void {
    for (const action of this.machine.handle(event, performance.now())) this.perform(action);
    // Most events only put the deadline off. The timer then rings early, which is cheaper than setting it anew.
    const { deadline } = this.machine;
    if (deadline === Infinity) this.timer.cancel();
    else if (deadline < this.timer.dueAt) this.timer.at(deadline, () => this.handle({ type: "tick" }));
  }

  private perform(action: SessionAction<Link>): void {
    switch (action.type) {
      case "connect":
        return this.connect();
      case "cancel-connect":
        return this.connector.cancel();
      case "send-open":
        return this.send(action.link, action.open);
      case "send-keepalive":
        // Whatever is already queued will do as well.
        return action.link.isCongested ? undefined : this.send(action.link, { type: "keepalive" });
      case "close":
        if (action.cause.notification?.direction === "sent") this.counters.sent.NOTIFICATION++;
        return action.link.close(action.cause);
      case "report":
        return this.report(action.cause);
      case "session-up":
        return this.beginSession(action.link, action.agreement);
      case "session-down":
        return this.endSession(action.cause);
    }
  }

  private connect(): void {
    const { address, remotePort, md5Key } = this.settings;
    const localAddress = sourceAddress(this.environment.host!, this.settings);
    this.connector.connect({ host: address, port: remotePort, localAddress, md5Key });
  }

  private send(link: Link, message: Open | Keepalive): void {
    this.counters.count("sent", message.type);
    link.send(encodeMessage(message));
  }

  private receive(link: Link, bytes: Uint8Array): void {
    const session = this.sessionOn(link);
    const message = splitMessage(bytes, session?.decodeOptions ?? BEFORE_AGREEMENT);
    this.counters.count("received", message.type);
    switch (message.type) {
      case "open":
        return this.handle({ type: "open", link, open: message });
      case "keepalive":
        return this.handle({ type: "keepalive", link });
      case "notification":
        return this.handle({ type: "failed", link, cause: notifiedByPeer(message) });
      default:
        this.handle({ type: "routes", link });
        session?.receive(message);
        return this.enforcePrefixLimit();
    }
  }

  /** Whatever goes wrong on a connection ends at most that connection. */
  private fail(link: Link, error: unknown): void {
    if (!(error instanceof DecodeError)) this.logger.error({ err: error }, "internal error");
    else if (this.survives(link, error)) return;
    this.handle({ type: "failed", link, cause: causeOfError(error) });
  }

  private survives(link: Link, { action, routeFamily: family, notification, message }: DecodeError): boolean {
    if (notification.code === UPDATE_ERROR) {
      this.counters.received.UPDATE++;
      this.counters.erroneousUpdates++;
    }
    if (action !== "disable-family" || !family || !this.sessionOn(link)?.disable(family, message)) return false;
    this.handle({ type: "routes", link });
    return true;
  }

  private enforcePrefixLimit(): void {
    if (!this.session?.intake.isOverLimit) return;
    const { prefixLimit, retry } = this.settings;
    this.stop(notify("prefix-limit", `the peer sent more than its limit of ${prefixLimit} routes`));
    this.idleHold.after(retry.longest, () => this.start());
  }

  private beginSession(link: Link, agreement: Agreement): void {
    const { settings, instance, counters, routes } = this;
    const peer = routes.attach(agreement, settings);
    const warn = throttledLog(this.logger);
    const context = { settings, agreement, instance, peer, localAddress: link.localAddress, counters, warn };
    link.acceptUpTo(agreement.inbound.maxSize);
    this.session = new Session(context, link, routes, this.environment.scheduler, (error) => this.fail(link, error));
    counters.establishedTransitions++;
    this.logger.info({ peer: peer.id, families: agreement.families }, "session established");
  }

  private endSession(cause: Cause): void {
    const restart = cause.notification ? undefined : this.session?.context.agreement.gracefulRestart;
    this.session?.end();
    this.session = undefined;
    this.lastDown = { ...cause, time: this.lastError?.time ?? new Date() };
    if (restart?.families.length) this.routes.awaitRestart(restart);
    else this.routes.remove();
    this.logger.warn({ reason: cause.message, keepsRoutes: this.routes.isRestarting }, "session ended");
  }

  private report(cause: Cause): void {
    const isNews = cause.message !== this.lastError?.message;
    this.lastError = { ...cause, time: new Date() };
    const endsSession = this.session !== undefined && this.state !== "ESTABLISHED";
    if (isNews && !endsSession) this.logger.warn({ reason: cause.message }, "neighbor error");
  }

  private sessionOn(link: Link): Session | undefined {
    return this.session?.link === link ? this.session : undefined;
  }
}
