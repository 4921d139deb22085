import { perFamily, ROUTE_FAMILIES } from "../../bgp/families.js";
import type { RouteFamily } from "../../bgp/model.js";
import { hasPathIds } from "../../bgp/options.js";
import type { Instance } from "../../rib/instance.js";
import type { AddPathMode, BgpPeer } from "../../rib/peer.js";
import { Alarm } from "../common/alarm.js";
import type { Scheduler } from "../common/scheduler.js";
import type { NeighborSettings } from "../config/settings.js";
import type { Agreement, GracefulRestart } from "../machine/negotiate.js";

/** A neighbor's place in the RIB. It lasts as long as a session, or through a graceful restart (RFC 4724). */
export class PeerRoutes {
  peer: BgpPeer | undefined;
  private readonly stale = new Set<RouteFamily>();
  private readonly staleTimer = new Alarm();

  constructor(
    private readonly instance: Instance,
    private readonly scheduler: Scheduler,
  ) {}

  get isRestarting(): boolean {
    return this.stale.size > 0;
  }

  /** The tables for a new session: those of the last one, if the peer is back from a restart. */
  attach(agreement: Agreement, settings: NeighborSettings): BgpPeer {
    const { peerRouterId: routerId, families } = agreement;
    const { address, policy } = settings;
    if (this.peer?.source.routerId !== routerId) this.remove();
    // A router may hold two sessions with us, from different addresses.
    const id = this.instance.peer(`bgp://${routerId}`) ? `bgp://${routerId}@${address}` : `bgp://${routerId}`;
    this.peer ??= this.instance.addPeer({ id, address, routerId, role: policy.role, families });
    this.peer.allFamilies = families;
    this.peer.addPath = perFamily((family) => addPathMode(agreement, family));
    const { families: restarted = [], preserved = [] } = agreement.gracefulRestart ?? {};
    for (const family of this.stale)
      if (!restarted.includes(family) || !preserved.includes(family)) this.dropStale(family);
    this.staleTimer.after(this.isRestarting ? settings.staleRoutesTime : Infinity, () => this.dropAllStale());
    return this.peer;
  }

  endOfRib(family: RouteFamily): void {
    if (this.peer) this.peer.table(family).upToDate = true;
    this.dropStale(family);
  }

  /** Keeps the routes of a peer whose connection was lost, for as long as it asked. */
  awaitRestart({ families, restartTime }: GracefulRestart): void {
    this.dropAllStale();
    for (const family of ROUTE_FAMILIES) {
      if (this.peer) this.scheduler.run(this.peer.adjRibOut(family).clear());
      if (families.includes(family)) this.markStale(family);
      else this.dropReceived(family);
    }
    this.staleTimer.after(restartTime, () => this.remove());
  }

  dropReceived(family: RouteFamily): void {
    this.markStale(family);
    this.dropStale(family);
  }

  remove(): void {
    this.staleTimer.cancel();
    this.stale.clear();
    if (this.peer) this.scheduler.run(this.peer.remove());
    this.peer = undefined;
  }

  private markStale(family: RouteFamily): void {
    this.peer?.table(family).markStale();
    this.stale.add(family);
  }

  private dropAllStale(): void {
    for (const family of this.stale) this.dropStale(family);
  }

  private dropStale(family: RouteFamily): void {
    if (this.stale.delete(family) && this.peer) this.scheduler.run(this.peer.table(family).dropStale());
  }
}

function addPathMode({ inbound, outbound }: Agreement, family: RouteFamily): AddPathMode | undefined {
  const sends = hasPathIds(outbound, family);
  if (hasPathIds(inbound, family)) return sends ? "both" : "receive";
  return sends ? "send" : undefined;
}
