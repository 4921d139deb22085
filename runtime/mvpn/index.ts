// yangcast/mvpn: multicast VPN routes in the notation that routers print. It loads nothing of Node's.

export type { Route } from "../bgp/model.js";
export { explain } from "./analysis/explain.js";
export type { ExplainOptions, Explanation, Finding, Flow, Member, PeerRoute, Vpn } from "./analysis/explanation.js";
export { type AnnounceOptions, MvpnClient, type MvpnClientOptions } from "./client/client.js";
export type { NeighborOptions, SpeakerOptions } from "./client/configure.js";
export type { WaitOptions, WatchOptions } from "./client/wait.js";
export type { RouteChange } from "./client/watch.js";
export type { PathOptions } from "./routes/attributes.js";
export {
  interAsIPmsi,
  intraAsIPmsi,
  type JoinOptions,
  leafAd,
  type RouteOptions,
  sharedTreeJoin,
  sourceActive,
  sourceTreeJoin,
  sPmsi,
} from "./routes/builders.js";
export { type Community, routeTarget, sourceAs, vrfRouteImport } from "./routes/communities.js";
export { formatRoute } from "./routes/format.js";
export { summarize } from "./routes/summarize.js";
export type { NlriSummary, RouteSummary, RouteType, TunnelSummary } from "./routes/summary.js";
export {
  bidirPim,
  bier,
  ingressReplication,
  mldpMp2mp,
  mldpP2mp,
  noTunnel,
  pimSm,
  pimSsm,
  rsvpTeP2mp,
  type TunnelOptions,
  transportTunnel,
} from "./routes/tunnels.js";
export { selectUpstream, type Upstream, type UpstreamOptions } from "./routes/upstream.js";
export { type VpnRouteOptions, vpnMulticastRoute, vpnRoute } from "./routes/vpn-routes.js";
export type { ListedRoute, RouteFilter } from "./tables/filter.js";
export { type HeldRoute, NotFoundError } from "./tables/held-route.js";
export type { NeighborStatus } from "./tables/neighbors.js";
export type { Paths } from "./tables/paths.js";
export { savedPaths } from "./tables/saved.js";
