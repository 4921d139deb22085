import { isDeepStrictEqual } from "node:util";
import { mvpnFamily } from "../bgp/families.js";
import type { PackedUpdate, RouteRefresh } from "../bgp/messages.js";
import type { Family } from "../bgp/model.js";
import type { DecodeOptions } from "../bgp/options.js";
import type { Scheduler } from "../rib/scheduler.js";
import type { Incident } from "./common/counters.js";
import type { NeighborSettings } from "./config/settings.js";
import type { SessionContext } from "./routes/context.js";
import { Feed } from "./routes/feed.js";
import { Intake } from "./routes/intake.js";
import type { PeerRoutes } from "./routes/peer-routes.js";
import type { Link } from "./sockets/link.js";

/** The subtype of a ROUTE-REFRESH that asks for the routes. */
const REFRESH_REQUEST = 0;

/** An established session: it moves routes between one connection and the RIB. */
export class Session {
  readonly establishedAt = performance.now();
  readonly intake: Intake;
  decodeOptions: DecodeOptions;
  /** The families in which the peer sent routes that cannot be read. It is still sent ours. */
  readonly disabled = new Map<Family, Incident>();
  /** One for each family that was agreed. */
  private readonly feeds = new Map<Family, Feed>();
  private readonly unwatch: () => void;
  private isSending = false;

  constructor(
    readonly context: SessionContext,
    readonly link: Link,
    private readonly routes: PeerRoutes,
    private readonly scheduler: Scheduler,
    private readonly onError: (error: unknown) => void,
  ) {
    this.decodeOptions = { ...context.agreement.inbound, dialect: context.settings.policy.dialect };
    this.intake = new Intake(context, (family) => this.receives(family));
    for (const family of context.agreement.families) this.feeds.set(family, new Feed(context, family));
    this.unwatch = context.instance.watch((family, nlri, bestChanged) => {
      this.feeds.get(family)?.mark(nlri, bestChanged);
      this.wake();
    });
    this.wake();
  }

  /** How many changed destinations wait to be sent. */
  get backlog(): number {
    return [...this.feeds.values()].reduce((sum, feed) => sum + feed.backlog, 0);
  }

  receives(family: Family): boolean {
    return this.feeds.has(family) && !this.disabled.has(family);
  }

  receive(message: PackedUpdate | RouteRefresh): void {
    if (message.type === "route-refresh") return this.refresh(message);
    this.intake.take(message);
    if (message.endOfRib && this.receives(message.endOfRib)) this.routes.endOfRib(message.endOfRib);
  }

  /** Takes no more routes of a family from the peer (RFC 4760 section 7). False if that would leave no family. */
  disable(family: Family, message: string): boolean {
    if (this.receives(family)) {
      if (this.disabled.size + 1 === this.feeds.size) return false;
      this.disabled.set(family, { time: new Date(), message });
      this.routes.dropReceived(family);
      this.context.warn({ family, reason: message }, "family disabled: its routes from this peer are ignored");
    }
    this.context.counters.countDiscard(message);
    return true;
  }

  reconfigure(settings: NeighborSettings): void {
    const isSamePolicy = isDeepStrictEqual(settings.policy, this.context.settings.policy);
    this.context.settings = settings;
    if (isSamePolicy) return;
    this.decodeOptions = { ...this.decodeOptions, dialect: settings.policy.dialect };
    this.scheduler.run(this.intake.reconsider());
    for (const feed of this.feeds.values()) feed.requestSweep("policy");
    this.wake();
  }

  wake(): void {
    if (this.isSending || this.link.isCongested) return;
    this.isSending = true;
    this.scheduler.add(this.sendAll());
  }

  end(): void {
    this.unwatch();
    this.feeds.clear();
  }

  private refresh(request: RouteRefresh): void {
    const family = mvpnFamily(request);
    if (family && request.subtype === REFRESH_REQUEST) this.feeds.get(family)?.requestSweep("refresh");
    this.wake();
  }

  private *sendAll(): Generator<void> {
    try {
      while (!this.link.isCongested && this.sendSome()) yield;
    } catch (error) {
      this.onError(error);
    } finally {
      this.isSending = false;
    }
  }

  /** False if there was nothing to do. */
  private sendSome(): boolean {
    const feeds = [...this.feeds.values()].filter((feed) => feed.hasWork);
    const messages = feeds.flatMap((feed) => feed.next());
    this.context.counters.sent.UPDATE += messages.length;
    if (messages.length > 0) this.link.send(Buffer.concat(messages));
    return feeds.length > 0;
  }
}
