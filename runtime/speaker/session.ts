import { isDeepStrictEqual } from "node:util";
import { routeFamily } from "../bgp/families.js";
import type { PackedUpdate, RouteRefresh } from "../bgp/messages.js";
import type { RouteFamily } from "../bgp/model.js";
import type { DecodeOptions, FamilyOption } from "../bgp/options.js";
import type { Incident } from "./common/counters.js";
import type { Scheduler } from "./common/scheduler.js";
import type { NeighborSettings } from "./config/settings.js";
import type { SessionContext } from "./routes/context.js";
import { Feed } from "./routes/feed.js";
import { Intake } from "./routes/intake.js";
import type { PeerRoutes } from "./routes/peer-routes.js";
import type { Link } from "./sockets/link.js";

/** The subtype of a ROUTE-REFRESH that asks for the routes. */
const REFRESH_REQUEST = 0;

type FamilyDecodeOptions = DecodeOptions & FamilyOption<RouteFamily>;

/** An established session: it moves routes between one connection and the RIB. */
export class Session {
  readonly establishedAt = performance.now();
  readonly intake: Intake;
  decodeOptions: FamilyDecodeOptions;
  /** The families in which the peer sent routes that cannot be read. It is still sent ours. */
  readonly disabled = new Map<RouteFamily, Incident>();
  /** One for each family that was agreed. */
  private readonly feeds = new Map<RouteFamily, Feed>();
  private isSending = false;

  constructor(
    readonly context: SessionContext,
    readonly link: Link,
    private readonly routes: PeerRoutes,
    private readonly scheduler: Scheduler,
    private readonly onError: (error: unknown) => void,
  ) {
    this.intake = new Intake(context);
    for (const family of context.agreement.families)
      this.feeds.set(family, new Feed(context, family, () => this.wake()));
    this.decodeOptions = this.currentDecodeOptions();
    this.wake();
  }

  /** How many changed destinations wait to be sent. */
  get backlog(): number {
    return [...this.feeds.values()].reduce((sum, feed) => sum + feed.backlog, 0);
  }

  receives(family: RouteFamily): boolean {
    return this.feeds.has(family) && !this.disabled.has(family);
  }

  receive(message: PackedUpdate<RouteFamily> | RouteRefresh): void {
    if (message.type === "route-refresh") return this.refresh(message);
    this.intake.take(message);
    if (message.endOfRib) this.routes.endOfRib(message.endOfRib);
  }

  /** Takes no more routes of a family from the peer (RFC 4760 section 7). False if that would leave no family. */
  disable(family: RouteFamily, message: string): boolean {
    if (this.receives(family)) {
      if (this.disabled.size + 1 === this.feeds.size) return false;
      this.disabled.set(family, { time: new Date(), message });
      this.decodeOptions = this.currentDecodeOptions();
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
    this.decodeOptions = this.currentDecodeOptions();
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
    for (const feed of this.feeds.values()) feed.end();
    this.feeds.clear();
  }

  private currentDecodeOptions(): FamilyDecodeOptions {
    const { agreement, settings } = this.context;
    const families = agreement.families.filter((family) => this.receives(family));
    return { ...agreement.inbound, dialect: settings.policy.dialect, families };
  }

  private refresh(request: RouteRefresh): void {
    const family = routeFamily(request);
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
