// Infers the VRFs and VPNs of one customer family.
import type { Family } from "../../bgp/model.js";
import { unmapped } from "../routes/addresses.js";
import { upstreamPe } from "../routes/upstream.js";
import { append, sole, upsert } from "./collections.js";
import { PrefixIndex } from "./prefix-index.js";
import type { SeenRoute, SeenRoutes, VpnIpRoute } from "./seen-routes.js";
import { TargetSets } from "./target-sets.js";

/** The RD of the global table, whose routes need no target (RFC 7716). */
export const GLOBAL_RD = "0:0";

export class InferredVpn {
  readonly targets = new Set<string>();
  readonly vrfsByPe = new Map<string, Vrf[]>();
  readonly vpnIpRoutes: VpnIpRoute[] = [];
  /** By Source AS. */
  readonly interAs = new Map<number, SeenRoute<"inter-as-i-pmsi-a-d">[]>();
  /** By group. */
  readonly sourceActive = new Map<string, SeenRoute<"source-active-a-d">[]>();
  hasRouteImports = false;
  /** A member sends by ingress replication, or asks to be sent to that way. */
  usesIngressReplication = false;
  private prefixes?: PrefixIndex<VpnIpRoute>;

  constructor(readonly id: string) {}

  /** The routes that lead to an address, by prefix, the longest first. SAFI 129 goes before 128 (RFC 6513, 5.1.1). */
  routesTo(address: string): VpnIpRoute[][] {
    this.prefixes ??= new PrefixIndex(this.vpnIpRoutes, ({ summary }) => summary.prefix);
    const covering = this.prefixes.covering(address);
    const multicast = covering
      .map((routes) => routes.filter(({ summary }) => summary.type === "vpn-multicast"))
      .filter((routes) => routes.length > 0);
    return multicast.length > 0 ? multicast : covering;
  }
}

export interface Vrf {
  readonly address: string;
  readonly rd: string;
  readonly vpn: InferredVpn;
  /** Its Intra-AS I-PMSI A-D routes: more than one if border routers pass them on, or it has two addresses. */
  readonly inclusive: SeenRoute<"intra-as-i-pmsi-a-d">[];
  /** Its S-PMSI A-D routes, by `flowKey`. */
  readonly selective: Map<string, SeenRoute<"s-pmsi-a-d">[]>;
  routeImport?: string;
  /** False while only VPN-IP routes show it. */
  isMember: boolean;
}

export function flowKey(source: string, group: string): string {
  return `${source} ${group}`;
}

export class Network {
  readonly vpns: InferredVpn[] = [];
  readonly vrfsByPe = new Map<string, Vrf[]>();
  readonly vrfsByRd = new Map<string, Vrf[]>();
  readonly vrfsByImport = new Map<string, Vrf[]>();
  readonly interAsByRd = new Map<string, SeenRoute<"inter-as-i-pmsi-a-d">[]>();
  /** From the second address of a dual-stack PE to the one that it goes by. */
  readonly aliases = new Map<string, string>();
  private readonly vpnByTarget = new Map<string, InferredVpn>();
  private readonly vrfs = new Map<string, Vrf>();
  private readonly vrfByRoute = new Map<SeenRoute, Vrf>();

  constructor(
    readonly version: Family,
    readonly routes: SeenRoutes,
  ) {
    const inclusive = routes.of(version, "intra-as-i-pmsi-a-d");
    this.findAliases(inclusive);
    // Only membership routes join two targets into one VPN. An extra target on another route is an extranet's.
    const membership = [...inclusive, ...routes.of(version, "inter-as-i-pmsi-a-d")];
    for (const targets of new TargetSets(membership.map(({ summary }) => summary.targets))) this.addVpn(targets);
    for (const route of inclusive) this.addInclusive(route);
    for (const route of routes.of(version, "inter-as-i-pmsi-a-d")) {
      append(this.vpnFor(route).interAs, route.summary.sourceAs, route);
      append(this.interAsByRd, route.summary.rd, route);
    }
    for (const route of routes.of(version, "s-pmsi-a-d")) {
      const { source, group, originator } = route.summary;
      append(this.memberFor(route, originator).selective, flowKey(source, group), route);
    }
    for (const route of routes.of(version, "source-active-a-d")) {
      append((this.vrfOf(route)?.vpn ?? this.vpnFor(route)).sourceActive, route.summary.group, route);
    }
    this.addVpnIpRoutes(routes.of(version, "vpn-unicast", "vpn-multicast"));
  }

  /** The one name of the router that has an address. */
  router(address: string): string {
    const plain = unmapped(address);
    return this.aliases.get(plain) ?? plain;
  }

  vpnOfTargets(targets: readonly string[]): InferredVpn | undefined {
    for (const target of targets) {
      const vpn = this.vpnByTarget.get(target);
      if (vpn) return vpn;
    }
    return undefined;
  }

  vrf(address: string, rd: string): Vrf | undefined {
    return this.vrfs.get(`${address} ${rd}`);
  }

  /** The VRF that announced an A-D or VPN-IP route. */
  vrfOf(route: SeenRoute): Vrf | undefined {
    const { originator, rd = "", nextHop = "", targets } = route.summary;
    const pe = this.router(originator ?? upstreamPe(route.summary));
    const known = this.vrfByRoute.get(route) ?? this.vrf(pe, rd);
    if (known) return known;
    // A VRF may use a second RD for an extranet (RFC 7900).
    const inVpn = sole(this.vpnOfTargets(targets)?.vrfsByPe.get(pe));
    return inVpn ?? (originator === undefined ? this.vrf(this.router(nextHop), rd) : undefined);
  }

  /** An RD under one IPv4 and one IPv6 address, both from one router, is one VRF. */
  private findAliases(inclusive: readonly SeenRoute<"intra-as-i-pmsi-a-d">[]): void {
    const byRd = new Map<string, SeenRoute<"intra-as-i-pmsi-a-d">[]>();
    for (const route of inclusive) append(byRd, route.summary.rd, route);
    const announcer = ({ summary, peers }: SeenRoute): string | undefined => summary.originatorId ?? peers[0];
    for (const [first, second, third] of byRd.values()) {
      if (!first || !second || third || announcer(first) !== announcer(second)) continue;
      const addresses = [first, second].map(({ summary }) => unmapped(summary.originator));
      const own = addresses.find((address) => address.includes(":") === (this.version === "ipv6"));
      const other = addresses.find((address) => address.includes(":") !== (this.version === "ipv6"));
      if (own && other) this.aliases.set(other, own);
    }
  }

  private addVpn(targets: readonly string[], name: string | undefined = targets[0]): InferredVpn {
    const vpn = new InferredVpn(`${this.version}/${name}`);
    for (const target of targets) {
      vpn.targets.add(target);
      this.vpnByTarget.set(target, vpn);
    }
    this.vpns.push(vpn);
    return vpn;
  }

  private vpnFor({ summary: { targets, rd } }: SeenRoute): InferredVpn {
    if (targets.length > 0) return this.vpnOfTargets(targets) ?? this.addVpn(targets);
    const name = rd === GLOBAL_RD ? "global-table" : `rd=${rd}`;
    return upsert(this.vpnByTarget, name, () => this.addVpn([], name));
  }

  private addVrf(address: string, route: SeenRoute): Vrf {
    const { rd = "" } = route.summary;
    const vrf: Vrf = { address, rd, vpn: this.vpnFor(route), inclusive: [], selective: new Map(), isMember: false };
    this.vrfs.set(`${address} ${rd}`, vrf);
    append(vrf.vpn.vrfsByPe, address, vrf);
    append(this.vrfsByPe, address, vrf);
    append(this.vrfsByRd, rd, vrf);
    return vrf;
  }

  private addInclusive(route: SeenRoute<"intra-as-i-pmsi-a-d">): void {
    const { originator, rd, tunnel } = route.summary;
    const address = this.router(originator);
    const vrf = this.vrf(address, rd) ?? this.addVrf(address, route);
    vrf.isMember = true;
    vrf.inclusive.push(route);
    vrf.vpn.usesIngressReplication ||= tunnel?.type === "ingress-replication";
  }

  private memberFor(route: SeenRoute, originator: string): Vrf {
    const vrf = this.vrfOf(route) ?? this.addVrf(this.router(originator), route);
    vrf.isMember = true;
    return vrf;
  }

  private addVpnIpRoutes(routes: readonly VpnIpRoute[]): void {
    for (const route of routes) {
      const { routeImport } = route.summary;
      if (routeImport === undefined) continue;
      const vrf = this.vrfOf(route) ?? this.addVrf(this.router(upstreamPe(route.summary)), route);
      this.vrfByRoute.set(route, vrf);
      vrf.routeImport ??= routeImport;
      vrf.vpn.hasRouteImports = true;
      if (!this.vrfsByImport.get(routeImport)?.includes(vrf)) append(this.vrfsByImport, routeImport, vrf);
    }
    // Only now are all VPNs known.
    for (const route of routes) {
      const vpns = [this.vrfOf(route)?.vpn, ...route.summary.targets.map((target) => this.vpnByTarget.get(target))];
      for (const vpn of vpns) if (vpn && vpn.vpnIpRoutes.at(-1) !== route) vpn.vpnIpRoutes.push(route);
    }
  }
}
