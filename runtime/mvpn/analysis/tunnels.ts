// Finds the route whose tunnel carries a flow (RFC 6625, section 3), and tunnels that two VPNs share.
import { formatTunnel } from "../routes/format.js";
import type { TunnelSummary } from "../routes/summary.js";
import { append, upsert } from "./collections.js";
import type { Findings } from "./findings.js";
import { type FlowDraft, formatFlow } from "./flows.js";
import { flowKey, type InferredVpn, type Network, type Vrf } from "./network.js";
import type { SeenRoute } from "./seen-routes.js";

/** The paths of one A-D route. Border routers give it a next hop and a tunnel of their own. */
export type Paths = readonly SeenRoute[];

export interface TunnelMatch {
  readonly tunnel?: TunnelSummary & { readonly kind: "selective" | "inclusive" };
  readonly carrier?: Paths;
  /** The matching routes that ask for leaves. One with no tunnel may come before the carrier (RFC 8534). */
  readonly tracked: readonly Paths[];
}

const SOURCE_SPECIFIC = /^(232\.|ff3.:(0?:|$))/;

/** Any router of such a tree may send, so hubs and spokes rightly name the same one. */
const BIDIRECTIONAL: ReadonlySet<string> = new Set(["mldp-mp2mp", "bidir-pim"]);

export function tunnelOf(paths: Paths): TunnelSummary | undefined {
  const first = paths.find(({ summary }) => summary.nextHop === summary.originator && summary.tunnel) ?? paths[0];
  const tunnel = first?.summary.tunnel;
  return tunnel?.type === "none" ? undefined : tunnel;
}

function asksForLeaves(paths: Paths): boolean {
  return paths.some(({ summary }) => summary.tunnel?.leafInfoRequired);
}

export class TunnelMatcher {
  /** For each VRF, one source-specific route for each group. */
  private readonly byGroup = new Map<Vrf, Map<string, Paths>>();

  match(flow: FlowDraft): TunnelMatch {
    const tracked: Paths[] = [];
    for (const carrier of this.candidates(flow)) {
      if (!carrier?.[0]) continue;
      const tunnel = tunnelOf(carrier);
      if (asksForLeaves(carrier)) tracked.push(carrier);
      const kind = carrier[0].summary.type === "s-pmsi-a-d" ? "selective" : "inclusive";
      if (tunnel) return { tunnel: { kind, ...tunnel }, carrier, tracked };
    }
    // A PE that only sends by ingress replication announces no I-PMSI route (RFC 6514, section 9.1.1).
    if (flow.upstream?.inclusive.length === 0 && flow.vpn.usesIngressReplication) {
      return { tunnel: { kind: "inclusive", type: "ingress-replication", leafInfoRequired: false }, tracked };
    }
    return { tracked };
  }

  private *candidates(flow: FlowDraft): Generator<Paths | undefined> {
    const { upstream, source, group, isSharedTree, joins, vpn } = flow;
    const selective = upstream?.selective;
    yield selective?.get(flowKey(source, group));
    if (!isSharedTree) yield selective?.get(SOURCE_SPECIFIC.test(group) ? flowKey(source, "*") : flowKey("*", group));
    yield selective?.get(flowKey("*", "*"));
    yield upstream?.inclusive;
    if (!upstream?.inclusive.length && joins[0]) yield vpn.interAs.get(joins[0].route.summary.sourceAs);
    if (!isSharedTree || !upstream) return;
    // A shared tree's receiver also takes these (RFC 7582, and RFC 6514, section 12.3).
    yield selective?.get(flowKey("*", "*-bidir"));
    const byGroup = upsert(this.byGroup, upstream, () => {
      return new Map(Array.from(upstream.selective.values(), (paths) => [paths[0]!.summary.group, paths]));
    });
    yield byGroup.get(group);
  }
}

export function reportNoTunnel(flow: FlowDraft, joins: readonly SeenRoute[], findings: Findings): void {
  const { upstream, joins: all } = flow;
  if (!upstream || all.every(({ delivery }) => delivery === "vpn-target")) {
    const message = `No PE announces a tunnel for ${formatFlow(flow)}. Its joins name no upstream PE, so the source may just be silent.`;
    findings.add({ code: "not-checked", step: "tunnel", flow, message, routes: joins });
    return;
  }
  findings.add({
    code: "no-tunnel",
    flow,
    message: `${upstream.address} has no tunnel for ${formatFlow(flow)}: no S-PMSI A-D route matches the flow, and it announces no inclusive tunnel.`,
    router: upstream.address,
    advice: `Look at the provider tunnels of the VRF with RD ${upstream.rd}, at the groups and the threshold for its selective tunnels, and at whether the source is sending.`,
    routes: [...joins, ...upstream.inclusive],
  });
}

interface TunnelUse {
  readonly route: SeenRoute;
  readonly vpn: InferredVpn;
}

/** `carried` has the flows that each route's tunnel carries. */
export function checkSharedTunnels(
  network: Network,
  carried: ReadonlyMap<SeenRoute, readonly FlowDraft[]>,
  findings: Findings,
): void {
  const uses = new Map<string, TunnelUse[]>();
  for (const route of network.routes.of(network.version, "intra-as-i-pmsi-a-d", "s-pmsi-a-d")) {
    const { tunnel, type, originator } = route.summary;
    if (!tunnel || tunnel.type === "none") continue;
    // There the labels come from the leaves.
    if (tunnel.type === "ingress-replication" && (type === "s-pmsi-a-d" || tunnel.leafInfoRequired)) continue;
    const sender = BIDIRECTIONAL.has(tunnel.type) ? originator : "";
    append(uses, `${formatTunnel(tunnel)} ${tunnel.label ?? 0} ${sender}`, { route, vpn: network.vrfOf(route)!.vpn });
  }
  for (const users of uses.values()) {
    const [first] = users as [TunnelUse];
    const second = users.find(({ vpn }) => vpn !== first.vpn);
    if (!second) continue;
    const { tunnel, originator: router } = second.route.summary;
    const vpns = [first, second].map(({ vpn }) => [...vpn.targets][0] ?? vpn.id).join(" and ");
    const label = tunnel!.label ? `the same label, ${tunnel!.label}` : "no label to tell them apart";
    const report = {
      code: "tunnel-shared",
      message: `${router} announces the tunnel ${formatTunnel(tunnel!)}, which the VPNs ${vpns} both use with ${label}.`,
      router,
      advice: "Give each VRF its own tunnel or its own label: traffic can now reach the wrong customer.",
    } as const;
    for (const { route, vpn } of users) {
      const routes = [first.route, route];
      findings.add({ ...report, vpn, routes });
      for (const flow of carried.get(route) ?? []) findings.add({ ...report, flow, routes });
    }
  }
}
