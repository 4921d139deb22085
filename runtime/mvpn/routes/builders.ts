// A builder for each MCAST-VPN route type. Each takes its own summary too.
import type { AnyRoute, MvpnRoute } from "../../bgp/model.js";
import { quote } from "../../yang/text.js";
import { addressOctets, parsePrefix, prefixContains } from "./addresses.js";
import { ADDRESS, type Arguments, checked, type Kind, OBJECT } from "./arguments.js";
import type { PathOptions } from "./attributes.js";
import { addressIn, buildRoute, sourceAsCommunity } from "./build-route.js";
import { AS_NUMBER, TARGET } from "./communities.js";
import {
  ANY_RD,
  customerFec,
  interAsNlri,
  intraAsNlri,
  joinNlri,
  leafNlri,
  RD,
  selectiveNlri,
  sourceActiveNlri,
} from "./nlri.js";
import { addressTarget, formatAssigned } from "./notation.js";
import { asSummary } from "./summarize.js";
import type { FecType, Lsp, NlriSummary, RouteSummary } from "./summary.js";

type Flow = { readonly source: string; readonly group: string };
type CustomerLsp = { readonly fec: Readonly<Lsp & { fecType?: FecType }> };

export interface RouteOptions extends PathOptions {
  readonly rd: string;
  /** The router that announces the route. */
  readonly originator?: string;
}

export type JoinOptions = Omit<RouteOptions, "rd"> &
  (
    | { readonly rd: string; readonly sourceAs: number }
    | {
        /** The VPN-IP route to the source, which gives the RD, the source AS and the target. */
        readonly upstream: AnyRoute | RouteSummary;
        /** For a source in another AS, that AS's Inter-AS I-PMSI A-D route. It gives the RD and a second target. */
        readonly via?: AnyRoute | RouteSummary;
        readonly rd?: string;
      }
  );

const ROUTE: Kind<RouteSummary> = {
  expected: "a route or its summary",
  parse: (given) => OBJECT.parse(given) && asSummary(given as AnyRoute),
};

/** Type 1: the originator is a PE of the VPN. */
export function intraAsIPmsi(options: RouteOptions & { readonly originator: string }): MvpnRoute {
  return buildRoute("intraAsIPmsi", ["intra-as-i-pmsi-a-d"], options, (given) => ({
    nlri: { "intra-as-i-pmsi-a-d": intraAsNlri(given) },
    ...sourceAsCommunity(given),
  }));
}

/** Type 2: an AS has sites of the VPN. */
export function interAsIPmsi(options: RouteOptions & { readonly sourceAs: number }): MvpnRoute {
  return buildRoute("interAsIPmsi", ["inter-as-i-pmsi-a-d"], options, (given) => ({
    nlri: { "inter-as-i-pmsi-a-d": interAsNlri(given) },
  }));
}

/** Type 3: binds a flow to a tunnel. Source and group may be `*`. With `fec` the flow is a customer's LSP (0x43). */
export function sPmsi(options: RouteOptions & { readonly originator: string } & (Flow | CustomerLsp)): MvpnRoute {
  return buildRoute("sPmsi", ["s-pmsi-a-d", "mldp-s-pmsi-a-d"], options, (given) => ({
    nlri: selectiveNlri(given),
    ...sourceAsCommunity(given),
  }));
}

/** Type 4: answers a route. Its target names that route's next hop, and it has NO_EXPORT (RFC 6514, 9.2.3.4.1). */
export function leafAd(
  answered: AnyRoute | NlriSummary,
  options: PathOptions & { readonly originator: string },
): MvpnRoute {
  return buildRoute("leafAd", ["leaf-a-d", "mldp-leaf-a-d"], options, (given) => {
    const route = checked("leafAd", "the answered route", answered, ROUTE);
    // The summary of a leaf repeats its key.
    if (given.has("answers")) given.ignore("rd", "source", "group", "fec");
    const originator = given.required("originator", ADDRESS);
    const upstream = route.nextHop ?? route.ingress ?? route.originator;
    if (upstream === undefined && !given.has("targets")) {
      given.missing("targets", "them, since the answered route has no next hop");
    }
    return {
      nlri: leafNlri(given.nested("the answered route's ", route), originator),
      targets: upstream === undefined ? [] : [addressTarget(upstream, 0)],
      communities: ["no-export"],
      ...sourceAsCommunity(given),
    };
  });
}

/** Type 5: a source is sending to a group. An RD that holds an address also gives the default next hop. */
export function sourceActive(options: RouteOptions & Flow): MvpnRoute {
  return buildRoute("sourceActive", ["source-active-a-d"], options, (given) => {
    const body = sourceActiveNlri(given);
    const nextHop = addressIn(body["route-distinguisher"]);
    return { nlri: { "source-active-a-d": body }, nextHop, ...sourceAsCommunity(given) };
  });
}

/** Type 6: joins a group from any source. `source` is the rendezvous point. */
export function sharedTreeJoin(options: JoinOptions & Flow): MvpnRoute {
  return buildRoute("sharedTreeJoin", ["shared-tree-join"], options, (given) => {
    const { rd, sourceAs, targets } = upstreamOf(given, RD);
    return { nlri: { "shared-tree-join": joinNlri(given, rd, sourceAs) }, targets };
  });
}

/** Type 7: joins a group from one source. With `fec` it joins a customer's LSP (0x47). */
export function sourceTreeJoin(options: JoinOptions & (Flow | CustomerLsp)): MvpnRoute {
  return buildRoute("sourceTreeJoin", ["source-tree-join", "mldp-source-tree-join"], options, (given) => {
    const { rd, sourceAs, targets } = upstreamOf(given, given.has("fec") ? ANY_RD : RD);
    if (!given.has("fec")) return { nlri: { "source-tree-join": joinNlri(given, rd, sourceAs) }, targets };
    const join = { "route-distinguisher": rd, fec: customerFec(given), "source-as": sourceAs };
    return { nlri: { "yangcast-mvpn:mldp-source-tree-join": join }, targets };
  });
}

/** RFC 6514, section 11.1.3. What the caller gives goes before what the routes say. */
function upstreamOf(options: Arguments, rdKind: Kind<string>): { rd: string; sourceAs: number; targets: string[] } {
  const upstream = options.optional("upstream", ROUTE);
  const via = options.optional("via", ROUTE);
  if (upstream?.type === "unknown")
    options.fail("upstream", "must be a VPN-IP route, such as selectUpstream(...).route");
  if (upstream && upstream.prefix === undefined) {
    options.fail("upstream", `must be a VPN-IP route, not ${upstream.type}`);
  }
  if (via && via.type !== "inter-as-i-pmsi-a-d") options.fail("via", "must be an Inter-AS I-PMSI A-D route");
  if (upstream && upstream.routeImport === undefined && !options.has("targets")) {
    options.fail("upstream", "has no VRF Route Import, so no PE would import the join (RFC 6514, section 7)");
  }
  if (upstream) checkAgainstUpstream(options, upstream);
  const rd =
    options.optional("rd", rdKind) ??
    rdKind.parse((via ?? upstream)?.rd) ??
    options.missing("rd", `${rdKind.expected}, or the route to the source as upstream`);
  const sourceAs =
    options.optional("sourceAs", AS_NUMBER) ??
    upstream?.sourceAs ??
    options.missing("sourceAs", `the AS of the upstream PE${upstream ? ", since its route has no Source AS" : ""}`);
  const targets = [upstream?.routeImport, via?.nextHop && addressTarget(via.nextHop, 0)];
  return { rd, sourceAs, targets: targets.filter((target) => target !== undefined) };
}

/** A join that misses its PE gives no error anywhere: it is just never imported. */
function checkAgainstUpstream(options: Arguments, { routeImport, prefix = "" }: RouteSummary): void {
  const targets = options.list("targets", TARGET)?.map(formatAssigned);
  if (targets && routeImport !== undefined && !targets.includes(routeImport)) {
    options.rejectedByRouters("targets", `must have ${routeImport}, the upstream's VRF Route Import, or be left out`);
  }
  const source = options.optional("source", ADDRESS);
  const network = parsePrefix(prefix);
  if (source !== undefined && network && !prefixContains(network, addressOctets(source)!)) {
    options.rejectedByRouters("source", `must be in the upstream's prefix ${prefix}, not ${quote(source)}`);
  }
}
