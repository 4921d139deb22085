// The input, with each route once however many peers passed it on.
import { FAMILY } from "../../bgp/families.js";
import type { Family, Route, RouteFamily } from "../../bgp/model.js";
import { formatNlri } from "../routes/format.js";
import { summarize } from "../routes/summarize.js";
import type { RouteSummary, RouteType } from "../routes/summary.js";
import { append } from "./collections.js";
import type { PeerRoute } from "./explanation.js";

export interface SeenRoute<Type extends RouteType = RouteType> {
  readonly id: string;
  readonly family: RouteFamily;
  /** The family of the customer's addresses. */
  readonly version: Family;
  readonly summary: RouteSummary<Type>;
  readonly route: Route;
  readonly peers: string[];
  /** Some router had the route first hand, so that no choice of a best path stands between. */
  isFirstHand: boolean;
}

export type VpnIpRoute = SeenRoute<"vpn-unicast" | "vpn-multicast">;

export class SeenRoutes {
  readonly byId: Map<string, SeenRoute> = new Map();
  private readonly byType = new Map<string, SeenRoute[]>();

  constructor(routes: Iterable<PeerRoute>) {
    for (const route of routes) this.add(route);
  }

  of<Type extends RouteType>(version: Family, ...types: Type[]): SeenRoute<Type>[] {
    return types.flatMap((type) => (this.byType.get(`${version} ${type}`) ?? []) as SeenRoute<Type>[]);
  }

  private add({ family, route, peer }: PeerRoute): void {
    const summary = summarize(route);
    const { nextHop, originatorId } = summary;
    let id = `${family} ${formatNlri(summary)}${nextHop === undefined ? "" : ` via ${nextHop}`}`;
    let seen = this.byId.get(id);
    // A reflector may give equal joins its own next hop, and then only ORIGINATOR_ID tells them apart.
    if (originatorId && seen?.summary.originatorId && seen.summary.originatorId !== originatorId) {
      id += ` for ${originatorId}`;
      seen = this.byId.get(id);
    }
    const isFirstHand = peer !== undefined && originatorId === undefined;
    if (seen) {
      if (peer !== undefined && !seen.peers.includes(peer)) seen.peers.push(peer);
      seen.isFirstHand ||= isFirstHand;
      return;
    }
    const { version } = FAMILY[family];
    seen = { id, family, version, summary, route, peers: peer === undefined ? [] : [peer], isFirstHand };
    this.byId.set(id, seen);
    append(this.byType, `${version} ${summary.type}`, seen);
  }
}
