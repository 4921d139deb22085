// Follows each flow of one customer family from its source to its receivers.
import { append, compareNumerically } from "./collections.js";
import type { Endpoint, ExplainOptions, Flow, FlowTunnel } from "./explanation.js";
import type { Findings } from "./findings.js";
import { type FlowDraft, Flows, formatFlow, type Join } from "./flows.js";
import { JoinFollower } from "./joins.js";
import { checkEndpoint, endpointOf, Leaves } from "./leaves.js";
import { GLOBAL_RD, type InferredVpn, type Network } from "./network.js";
import { checkReach } from "./reach.js";
import type { SeenRoute } from "./seen-routes.js";
import { checkSourceRoute } from "./source-route.js";
import { checkSharedTunnels, reportNoTunnel, TunnelMatcher } from "./tunnels.js";

export type TracedFlow = Omit<Flow, "health">;

export class Tracer {
  private readonly flows = new Flows();
  private readonly joins: JoinFollower;
  private readonly leaves: Leaves;
  private readonly matcher = new TunnelMatcher();
  private readonly carried = new Map<SeenRoute, FlowDraft[]>();
  private readonly asked = new Set<FlowDraft>();
  private readonly activeSources = new Map<readonly SeenRoute[], Map<string, SeenRoute<"source-active-a-d">[]>>();

  constructor(
    private readonly network: Network,
    private readonly findings: Findings,
  ) {
    this.joins = new JoinFollower(network, this.flows, findings);
    this.leaves = new Leaves(network, findings);
    const joins = network.routes.of(network.version, "source-tree-join", "shared-tree-join");
    for (const join of joins) this.joins.follow(join);
    for (const vpn of network.vpns) this.addUnjoinedFlows(vpn);
  }

  /** Adds the flow that was asked for to the VPNs that could carry it, unless one does. False if none could. */
  ask(vpns: readonly InferredVpn[], { source, group }: ExplainOptions & { readonly source: string }): boolean {
    const among = new Set(vpns);
    const known = [...this.flows].filter(
      (flow) => among.has(flow.vpn) && flow.source === source && (group === undefined || flow.group === group),
    );
    for (const flow of known) this.asked.add(flow);
    if (known.length > 0) return true;
    const reaching = vpns.filter((vpn) => vpn.routesTo(source).length > 0 || this.joins.upstreamOf(vpn, source));
    for (const vpn of reaching) {
      const upstream = this.joins.upstreamOf(vpn, source);
      this.asked.add(this.flows.get({ vpn, upstream, root: source, group: group ?? "*", isSharedTree: false }));
    }
    return reaching.length > 0;
  }

  /** Checks everything, and gives the flows of each VPN. */
  run(): Map<InferredVpn, TracedFlow[]> {
    const { network, findings } = this;
    const flows = new Map<InferredVpn, TracedFlow[]>();
    for (const flow of this.flows) append(flows, flow.vpn, this.trace(flow));
    checkSharedTunnels(network, this.carried, findings);
    this.checkOtherRoutes();
    return flows;
  }

  /** A source that is active, or has a tunnel of its own, is a flow even if nobody joins it. */
  private addUnjoinedFlows(vpn: InferredVpn): void {
    const { flows, network } = this;
    const selective = [...vpn.vrfsByPe.values()].flat().flatMap((vrf) => [...vrf.selective.values()].flat());
    for (const route of [...selective, ...[...vpn.sourceActive.values()].flat()]) {
      const { source, group, type } = route.summary;
      if (source === "*" || group.startsWith("*") || flows.has(vpn, source, group)) continue;
      if (type === "source-active-a-d" && flows.has(vpn, "*", group)) continue;
      flows.get({ vpn, upstream: network.vrfOf(route), root: source, group, isSharedTree: false });
    }
  }

  private trace(flow: FlowDraft): TracedFlow {
    const { network, findings } = this;
    const { id, source, group, upstream, joins } = flow;
    const isWanted = joins.length > 0 || this.asked.has(flow);
    const toSource = isWanted ? checkSourceRoute(flow, network, findings) : (flow.vpn.routesTo(flow.root)[0] ?? []);
    if (joins.length === 0 && isWanted && !this.flows.has(flow.vpn, "*", group)) reportNoJoin(flow, findings);
    if (joins.some(({ delivery }) => delivery === "inter-as")) {
      const message = "Joins go to a border router, so their flows are followed only as far as that router.";
      findings.add({ code: "not-checked", step: "join", flow, message, advice: "Run explain in the source's AS too." });
    }

    // A receiver at the upstream PE needs no tunnel, and an unmatched join has its finding already.
    const remote = joins.filter(({ delivery, receiver }) => delivery !== "unmatched" && receiver !== upstream?.address);
    const { tunnel, carrier = [], tracked } = this.matcher.match(flow);
    if (!tunnel && remote.length > 0)
      reportNoTunnel(
        flow,
        remote.map(({ route }) => route),
        findings,
      );
    for (const route of carrier) append(this.carried, route, flow);
    for (const paths of tracked) this.leaves.check(flow, paths, remote);

    const answered = tracked[0] ?? carrier;
    const leaves = answered.length > 0 ? this.leaves.of(answered).lists : undefined;
    const usesLeaves = tunnel?.kind === "selective" || (leaves?.routers.length ?? 0) > 0 || !upstream;
    const endpoints =
      tunnel?.type === "ingress-replication" &&
      (usesLeaves ? leaves?.endpoints : this.inclusiveEndpoints(flow, remote));
    if (tunnel) checkReach(flow, { tunnel, carrier, tracked }, remote, network, findings);
    const active = this.activeSourcesOf(flow);
    const ids = (routes: readonly SeenRoute[]): string[] => routes.map((route) => route.id);
    return {
      id,
      source,
      group,
      ...(flow.isSharedTree && { rp: flow.root }),
      ...(upstream && { upstream: upstream.address }),
      receivers: [...new Set(joins.map(({ receiver }) => receiver))].sort(compareNumerically),
      leaves: leaves?.routers ?? [],
      ...(tunnel && { tunnel: (endpoints ? { ...tunnel, endpoints } : tunnel) as FlowTunnel }),
      sourceActive: active.map(({ summary }) => ({
        source: summary.source,
        ...(summary.nextHop !== undefined && { announcer: network.router(summary.nextHop) }),
      })),
      routes: {
        source: [...ids(toSource), ...ids(active)],
        join: joins.map(({ route }) => route.id),
        tunnel: ids([...new Set([...tracked.flat(), ...carrier])]),
        leaves: leaves?.ids ?? [],
      },
    };
  }

  /** On an inclusive tunnel, each receiver's own I-PMSI route says where its copy goes. */
  private inclusiveEndpoints(flow: FlowDraft, joins: readonly Join[]): Endpoint[] {
    const receivers = [...new Set(joins.map(({ receiver }) => receiver))].sort(compareNumerically);
    return receivers.flatMap((receiver) => {
      const routes = flow.vpn.vrfsByPe.get(receiver)?.flatMap(({ inclusive }) => inclusive) ?? [];
      const route = routes.find((each) => endpointOf(receiver, each)) ?? routes[0];
      if (route) checkEndpoint(flow, receiver, route, this.findings);
      return (route && endpointOf(receiver, route)) ?? [];
    });
  }

  private activeSourcesOf({ vpn, group, source, isSharedTree }: FlowDraft): SeenRoute<"source-active-a-d">[] {
    const ofGroup = vpn.sourceActive.get(group);
    if (!ofGroup || isSharedTree) return ofGroup ?? [];
    let bySource = this.activeSources.get(ofGroup);
    if (!bySource) {
      this.activeSources.set(ofGroup, (bySource = new Map()));
      for (const route of ofGroup) append(bySource, route.summary.source, route);
    }
    return bySource.get(source) ?? [];
  }

  private checkOtherRoutes(): void {
    const { network, findings } = this;
    const { routes, version } = network;
    for (const route of routes.of(version, "intra-as-i-pmsi-a-d", "s-pmsi-a-d")) {
      const { targets, rd, originator, type } = route.summary;
      if (targets.length > 0 || rd === GLOBAL_RD) continue;
      const report = {
        code: "no-route-target",
        message: `${originator} announces an ${type === "s-pmsi-a-d" ? "S" : "I"}-PMSI A-D route with no route target, so no PE imports it.`,
        router: originator,
        advice: `Look at the export targets of the VRF with RD ${rd}.`,
        routes: [route],
      } as const;
      findings.add({ ...report, vpn: network.vrfOf(route)?.vpn });
      for (const flow of this.carried.get(route) ?? []) findings.add({ ...report, flow });
    }
    if (routes.of(version, "mldp-s-pmsi-a-d", "mldp-source-tree-join", "raw-route", "unknown").length > 0) {
      const message = "Routes for customers' mLDP (RFC 7441), and routes of unknown types, were not followed.";
      findings.add({ code: "not-checked", step: "join", message });
    }
  }
}

function reportNoJoin(flow: FlowDraft, findings: Findings): void {
  findings.add({
    code: "no-join",
    flow,
    message: `No PE announces a join for ${formatFlow(flow)}.`,
    advice: `On the receiver's PE, look at the IGMP, MLD or PIM state for the group, and at its RPF route to ${flow.root}.`,
  });
}
