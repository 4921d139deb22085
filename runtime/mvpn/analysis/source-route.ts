// Checks the VPN-IP route to a flow's source (RFC 6513, section 5.1, and RFC 6514, section 7).
import { upstreamPe } from "../routes/upstream.js";
import type { Findings } from "./findings.js";
import { type FlowDraft, formatFlow } from "./flows.js";
import type { Network } from "./network.js";
import type { VpnIpRoute } from "./seen-routes.js";

/** Gives the routes that a receiver chooses among. */
export function checkSourceRoute(flow: FlowDraft, network: Network, findings: Findings): VpnIpRoute[] {
  const { vpn, upstream, root } = flow;
  if (vpn.vpnIpRoutes.length === 0) {
    const message =
      "There are no VPN-IP routes, so the routes to sources and their VRF Route Imports were not checked.";
    const advice = "Include the VPN-IPv4 and VPN-IPv6 families in the capture or the session.";
    findings.add({ code: "not-checked", flow, message, advice });
    return [];
  }
  const covering = vpn.routesTo(root);
  const isUpstreams = (route: VpnIpRoute): boolean => upstream !== undefined && network.vrfOf(route) === upstream;
  const own = covering.map((routes) => routes.find(isUpstreams)).find((route) => route !== undefined);
  // Import policy is unknown. A better route surely competes only if it has every target of the upstream's own.
  const competes = ({ summary }: VpnIpRoute): boolean =>
    own?.summary.targets.every((target) => summary.targets.includes(target)) ?? true;
  const best = covering.map((routes) => routes.filter(competes)).find((routes) => routes.length > 0) ?? [];
  const eligible = best.filter(({ summary }) => summary.routeImport !== undefined);

  const needsImport = !flow.joins.some(({ delivery }) => delivery === "vpn-target");
  if (eligible.length === 0 && needsImport) for (const route of best) reportNoRouteImport(route, findings, flow);
  if (!upstream || best.some(isUpstreams)) return best;
  if (best.length > 0 && eligible.length === 0) return best;
  for (const { route, receiver, delivery } of flow.joins) {
    if (delivery !== "route-import" || receiver === upstream.address) continue;
    const others = [...new Set(eligible.map(({ summary }) => upstreamPe(summary)))].join(" and ");
    const reason = eligible[0]
      ? `the longest match for ${root} is ${eligible[0].summary.prefix} from ${others}`
      : `no PE of the VPN announces a route to ${root}`;
    findings.add({
      code: "join-wrong-upstream",
      flow,
      message: `${receiver} joins ${formatFlow(flow)} at ${upstream.address}, but ${reason}.`,
      router: receiver,
      advice: `Look at its RPF route to ${root}: a static multicast route, an import policy or a stale join can cause this.`,
      routes: [route, ...eligible],
    });
  }
  return best;
}

export function reportNoRouteImport(route: VpnIpRoute, findings: Findings, flow?: FlowDraft): void {
  const { prefix, rd } = route.summary;
  const router = upstreamPe(route.summary);
  findings.add({
    code: "no-route-import",
    flow,
    message: `${router} announces ${prefix} with no VRF Route Import, so no PE can address a join for a source in it.`,
    router,
    advice: `Look at whether multicast VPN is on in the VRF with RD ${rd}, and whether an export policy replaces communities.`,
    routes: [route],
  });
}
