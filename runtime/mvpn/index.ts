// yangcast/mvpn: multicast VPN routes in the notation that routers print. It loads nothing of Node's.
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
