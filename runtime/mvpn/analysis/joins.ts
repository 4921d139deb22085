// Follows each join to the VRF that imports it (RFC 6514, section 11.1.3).
import { splitTarget } from "../routes/notation.js";
import { sole, upsert } from "./collections.js";
import type { Findings } from "./findings.js";
import { type Delivery, type FlowDraft, type Flows, formatFlow, type Join, type JoinRoute } from "./flows.js";
import { flowKey, type InferredVpn, type Network, type Vrf } from "./network.js";
import type { SeenRoute } from "./seen-routes.js";

interface Destination {
  readonly delivery: Delivery;
  readonly vpn: InferredVpn | undefined;
  /** For an unmatched join, the VRF that it was probably meant for. */
  readonly upstream: Vrf | undefined;
}

export class JoinFollower {
  /** For each VPN, the VRFs whose A-D routes name a source. */
  private readonly senders = new Map<InferredVpn, Map<string, Set<Vrf>>>();

  constructor(
    private readonly network: Network,
    private readonly flows: Flows,
    private readonly findings: Findings,
  ) {}

  follow(route: JoinRoute): void {
    const { type, source: root, group } = route.summary;
    const isSharedTree = type === "shared-tree-join";
    const { receiver, isProxy } = this.receiverOf(route);
    const { delivery, vpn, upstream } = this.destinationOf(route, receiver);
    const join = { route, receiver, isProxy, delivery };
    const flow = vpn && this.flows.get({ vpn, upstream, root, group, isSharedTree });
    flow?.joins.push(join);
    if (upstream) upstream.isMember = true;
    this.report(join, flow);
  }

  /** The VRF behind a source, going by the route to it or else by the A-D routes that name it. */
  upstreamOf(vpn: InferredVpn, source: string): Vrf | undefined {
    const [longest = []] = vpn.routesTo(source);
    const vrfs = new Set(longest.map((route) => this.network.vrfOf(route)));
    return sole([...(vrfs.size > 0 ? vrfs : (this.sendersIn(vpn).get(source) ?? []))]);
  }

  /** A reflector may put its own address in the next hop of a join (RFC 6514, section 11.4). */
  private receiverOf({ summary, peers }: JoinRoute): Pick<Join, "receiver" | "isProxy"> {
    const { network } = this;
    const { originatorId } = summary;
    const receiver = network.router(summary.nextHop ?? originatorId ?? peers[0] ?? "an unknown PE");
    if (originatorId === undefined || network.vrfsByPe.has(receiver)) return { receiver, isProxy: false };
    const originator = network.router(originatorId);
    if (network.vrfsByPe.has(originator)) return { receiver: originator, isProxy: false };
    return { receiver, isProxy: true };
  }

  private destinationOf(route: JoinRoute, receiver: string): Destination {
    const { network } = this;
    const { targets, rd, sourceAs, source } = route.summary;
    const to = (delivery: Delivery, upstream: Vrf): Destination => ({ delivery, vpn: upstream.vpn, upstream });
    for (const target of targets) {
      const importers = network.vrfsByImport.get(target);
      if (importers) return to("route-import", importers.find((vrf) => vrf.rd === rd) ?? importers[0]!);
    }
    const named = this.namedVrf(route, receiver);
    if (named) return to(named.vpn.vpnIpRoutes.length > 0 ? "unmatched" : "member", named);

    const border = network.interAsByRd.get(rd)?.find((each) => each.summary.sourceAs === sourceAs);
    const beyond = border && network.vpnOfTargets(border.summary.targets);
    if (beyond && this.names(route, border)) return { delivery: "inter-as", vpn: beyond, upstream: undefined };

    const own = network.vpnOfTargets(targets);
    if (own && !own.hasRouteImports)
      return { delivery: "vpn-target", vpn: own, upstream: this.upstreamOf(own, source) };

    const byRd = network.vrfsByRd.get(rd);
    const vpn = own ?? beyond ?? byRd?.[0]?.vpn ?? sole(network.vrfsByPe.get(receiver))?.vpn;
    const meant = vpn && (this.upstreamOf(vpn, source) ?? sole(byRd));
    return { delivery: "unmatched", vpn, upstream: meant?.vpn === vpn ? meant : undefined };
  }

  private names(join: JoinRoute, { summary: { nextHop } }: SeenRoute): boolean {
    return join.summary.targets.some((target) => splitTarget(target).administrator === nextHop);
  }

  /** A VRF of the PE whose address is in a target. The target's number is the PE's own, so it does not say which. */
  private namedVrf({ summary }: JoinRoute, receiver: string): Vrf | undefined {
    const { network } = this;
    for (const target of summary.targets) {
      // A VPN's own target can hold a PE's address too.
      if (network.vpnOfTargets([target]) && !network.vrf(splitTarget(target).administrator, summary.rd)) continue;
      const pe = network.router(splitTarget(target).administrator);
      const exact = network.vrf(pe, summary.rd);
      if (exact) return exact;
      const inVpnOfRd = network.vrfsByRd.get(summary.rd)?.[0]?.vpn.vrfsByPe.get(pe)?.[0];
      const vrfs = network.vrfsByPe.get(pe) ?? [];
      const vrf =
        inVpnOfRd ??
        vrfs.find(({ selective }) => selective.has(flowKey(summary.source, summary.group))) ??
        vrfs.find(({ vpn }) => vpn.vrfsByPe.has(receiver)) ??
        sole(vrfs);
      if (vrf) return vrf;
    }
    return undefined;
  }

  private sendersIn(vpn: InferredVpn): Map<string, Set<Vrf>> {
    return upsert(this.senders, vpn, () => {
      const senders = new Map<string, Set<Vrf>>();
      const selective = [...vpn.vrfsByPe.values()].flat().flatMap((vrf) => [...vrf.selective.values()].flat());
      for (const route of [...selective, ...[...vpn.sourceActive.values()].flat()]) {
        const vrf = this.network.vrfOf(route);
        if (vrf) upsert(senders, route.summary.source, () => new Set()).add(vrf);
      }
      return senders;
    });
  }

  private report(join: Join, flow: FlowDraft | undefined): void {
    const { findings } = this;
    if (join.delivery === "unmatched") this.reportUnmatched(join, flow);
    if (join.delivery === "vpn-target") {
      const message =
        "Joins carry the VPN's own route target, not a VRF Route Import, so every PE imports them and the upstream " +
        "PE is inferred. That works between routers that all do so, as freeRtr does; others ignore such joins.";
      findings.add({ code: "join-to-vpn-target", flow, message });
    }
    if (!join.route.isFirstHand) {
      const message =
        "Joins were seen only as best paths or through a route reflector, which passes on one of several equal " +
        "joins. There may be more receivers.";
      const advice = "Use the reflector's own table or sessions, or turn on ADD-PATH.";
      findings.add({ code: "not-checked", step: "join", flow, message, advice });
    }
  }

  private reportUnmatched({ route, receiver }: Join, flow: FlowDraft | undefined): void {
    const { targets, type, source, group } = route.summary;
    const subject = `${receiver} joins ${formatFlow({ source: type === "shared-tree-join" ? "*" : source, group })}`;
    const hasVpnIp = flow ? flow.vpn.vpnIpRoutes.length > 0 : this.network.vrfsByImport.size > 0;
    const problem =
      targets.length === 0
        ? "no route target"
        : `the route target ${targets.join(" ")}, which ${hasVpnIp ? "is no VRF Route Import that was seen" : "names no PE of the VPN"}`;
    const [toSource = []] = flow?.vpn.routesTo(source) ?? [];
    const right = toSource.flatMap(({ summary }) => summary.routeImport ?? []);
    this.findings.add({
      code: "join-unmatched",
      flow,
      message: `${subject} with ${problem}, so no PE imports the join.`,
      router: receiver,
      advice:
        right.length > 0
          ? `Look at its RPF route to ${source}: the join should carry that route's VRF Route Import, ${right.join(" or ")}.`
          : `Look at its RPF route to ${source}, and at the VRF Route Import on that route.`,
      routes: [route, ...toSource],
    });
  }
}
