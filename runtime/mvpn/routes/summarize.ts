import { nextHopOf } from "../../bgp/attributes/conflicts.js";
import { FAMILY } from "../../bgp/families.js";
import type { AnyAttributes, AnyRoute, ExtendedCommunity, Fec, OpaqueElement, RouteFamily } from "../../bgp/model.js";
import { decodeBase64 } from "../../yang/text.js";
import { unmapped } from "./addresses.js";
import { addressTarget, formatCommunity, formatOpaque, fourOctetTarget, rdFromModel } from "./notation.js";
import { summarizeFec, summarizeOpaque, summarizeTunnel } from "./summarize-tunnel.js";
import type { NlriFields, NlriSummary, PathFields, RouteSummary, RouteType } from "./summary.js";

type Draft = NlriFields & { type: RouteType } & Partial<PathFields>;

/** The leaves of all route types side by side. */
interface NlriBody {
  readonly "route-distinguisher"?: string;
  readonly "multicast-source"?: string;
  readonly "c-g-address"?: string;
  readonly "multicast-group"?: string;
  readonly "ldp-mp-opaque-value"?: OpaqueElement;
  readonly "orig-route-ip"?: string;
  readonly "source-as"?: number;
  readonly "ingress-pe"?: string;
  readonly fec?: Fec;
  readonly "c-multicast"?: NlriBody;
}

/** By member name, of a route or of a leaf's key. */
const TYPES = new Map<string, RouteType>(
  Object.entries({
    "intra-as-i-pmsi-a-d": "intra-as-i-pmsi-a-d",
    "inter-as-i-pmsi-a-d": "inter-as-i-pmsi-a-d",
    "s-pmsi-a-d": "s-pmsi-a-d",
    "leaf-a-d": "leaf-a-d",
    "source-active-a-d": "source-active-a-d",
    "shared-tree-join": "shared-tree-join",
    "source-tree-join": "source-tree-join",
    "yangcast-mvpn:wildcard-s-pmsi-a-d": "s-pmsi-a-d",
    "yangcast-mvpn:mldp-s-pmsi-a-d": "mldp-s-pmsi-a-d",
    "yangcast-mvpn:mldp-leaf-a-d": "mldp-leaf-a-d",
    "yangcast-mvpn:mldp-source-tree-join": "mldp-source-tree-join",
    "yangcast-mvpn:intra-as-i-pmsi-a-d": "intra-as-i-pmsi-a-d",
    "yangcast-mvpn:global-table": "global-table",
    "mldp-s-pmsi-a-d": "mldp-s-pmsi-a-d",
    "global-table": "global-table",
  } as const),
);

/** A route of any family as one flat object, in the notation that routers print. It is the inverse of the builders. */
export function summarize(route: AnyRoute): RouteSummary {
  const summary = mvpnNlriOf(route) ?? otherNlriOf(route);
  summary.key = route["route-key"] ?? "";
  summary.pathId = route["path-id"] ?? 0;
  addAttributes(summary, route.attributes ?? {});
  return summary as RouteSummary;
}

/** The same for a route whose family is known. A SAFI 128 withdrawal has no labels, and so looks like SAFI 129. */
export function summarizeIn(family: RouteFamily, route: AnyRoute): RouteSummary {
  return summarize(FAMILY[family].labelled && !route["label-stack"] ? { ...route, "label-stack": [] } : route);
}

/** For functions that take a route or its summary. */
export function asSummary(route: AnyRoute | RouteSummary): RouteSummary {
  return "type" in route ? route : summarize(route);
}

function mvpnNlriOf(parent: object): Draft | undefined {
  for (const member in parent) {
    const type = TYPES.get(member);
    const body = type && (parent as Record<string, NlriBody | undefined>)[member];
    if (!body) continue;
    return type === "leaf-a-d" || type === "mldp-leaf-a-d" ? leafOf(type, body) : fieldsOf(type, body);
  }
  return undefined;
}

function fieldsOf(type: RouteType, container: NlriBody): Draft {
  const body = container["c-multicast"] ?? container;
  const summary: Draft = { type, rd: rdFromModel(body["route-distinguisher"] ?? "") };
  if (body["source-as"] !== undefined) summary.sourceAs = body["source-as"];
  if (body["multicast-source"] !== undefined) {
    const opaque = body["ldp-mp-opaque-value"];
    summary.source = body["multicast-source"];
    summary.group =
      body["c-g-address"] ?? body["multicast-group"] ?? (opaque ? formatOpaque(summarizeOpaque(opaque)) : "");
  }
  if (body.fec) summary.fec = summarizeFec(body.fec);
  if (body["ingress-pe"] !== undefined) summary.ingress = body["ingress-pe"];
  if (body["orig-route-ip"] !== undefined) summary.originator = body["orig-route-ip"];
  return summary;
}

function leafOf(type: RouteType, body: NlriBody): Draft {
  const answers = (mvpnNlriOf(body) ?? { type: "unknown" }) as NlriSummary;
  const summary: Draft = { type };
  if (answers.rd !== undefined) summary.rd = answers.rd;
  if (answers.source !== undefined) summary.source = answers.source;
  if (answers.group !== undefined) summary.group = answers.group;
  if (answers.fec) summary.fec = answers.fec;
  summary.originator = body["orig-route-ip"] ?? "";
  summary.answers = answers;
  return summary;
}

function otherNlriOf(route: AnyRoute): Draft {
  const { prefix, "label-stack": stack } = route;
  if (prefix !== undefined) {
    const rd = rdFromModel(route["route-distinguisher"] ?? "");
    if (!stack) return { type: "vpn-multicast", rd, prefix };
    return { type: "vpn-unicast", rd, prefix, labels: stack.map((entry) => entry["label-value"] ?? 0) };
  }
  const raw = route["yangcast-mvpn:raw-route"];
  return raw ? { type: "raw-route", routeType: raw["route-type"], value: raw.value } : { type: "unknown" };
}

function addAttributes(summary: Draft, attributes: AnyAttributes): void {
  const nextHop = nextHopOf(attributes);
  // A VPN-IPv6 route carries an IPv4 next hop in IPv4-mapped form (RFC 4659, section 3.2.1.2).
  if (nextHop !== undefined) summary.nextHop = summary.prefix === undefined ? nextHop : unmapped(nextHop);
  addExtendedCommunities(summary, attributes);
  summary.communities =
    attributes.communities?.map((each) => formatCommunity(each["as-number"] ?? 0, each.semantics ?? 0)) ?? [];
  const tunnel = attributes["pmsi-tunnel"];
  if (tunnel) summary.tunnel = summarizeTunnel(tunnel);
  const peLabels = attributes["pe-distinguisher-labels-attribute"]?.["pe-distinguisher-label-attribute"];
  if (peLabels) summary.peLabels = peLabels.map((each) => ({ address: each["pe-address"], label: each["mpls-label"] }));
  const localPref = attributes["local-pref"]?.pref;
  if (localPref !== undefined) summary.localPref = localPref;
  const med = attributes["multi-exit-disc"]?.med;
  if (med !== undefined) summary.med = med;
  const originatorId = attributes["originator-id"]?.originator;
  if (originatorId !== undefined) summary.originatorId = originatorId;
}

function addExtendedCommunities(summary: Draft, attributes: AnyAttributes): void {
  const targets: string[] = [];
  summary.targets = targets;
  for (const community of attributes["extended-communities"] ?? []) {
    const target = targetOf(community);
    if (target === undefined) addMvpnCommunity(summary, community);
    else targets.push(target);
  }
  for (const community of attributes["yangcast-mvpn:ipv6-extended-communities"] ?? []) {
    const value = community["route-target"] ?? community["vrf-route-import"];
    if (!value) continue;
    const text = addressTarget(value["global-administrator"] ?? "::", value["local-administrator"]);
    if (community["route-target"]) targets.push(text);
    else summary.routeImport ??= text;
  }
}

function targetOf(community: ExtendedCommunity): string | undefined {
  const as2 = community["route-target-extended-community"];
  if (as2) return `${as2["global-administrator"] ?? 0}:${numberIn(as2["local-administrator"])}`;
  const ipv4 = community["route-target-ipv4"];
  if (ipv4) return `${ipv4["global-administrator"] ?? "0.0.0.0"}:${ipv4["local-administrator"] ?? 0}`;
  const as4 = community["as-4-route-target-extended-community"]?.["as-4-specific-common"];
  return as4 && fourOctetTarget(as4["as-number"], as4["local-administrator"]);
}

function addMvpnCommunity(summary: Draft, community: ExtendedCommunity): void {
  const vrf = community["vrf-route-import-extended-community"]?.["inet4-specific-extended-community-common"];
  if (vrf)
    summary.routeImport ??= `${vrf["global-administrator"] ?? "0.0.0.0"}:${numberIn(vrf["local-administrator"])}`;
  const source = community["source-as-extended-community"] ?? community["source-as-4-extended-community"];
  if (source) summary.sourceAs ??= source["global-administrator"] ?? 0;
}

function numberIn(base64: string = ""): number {
  let number = 0;
  for (const octet of decodeBase64(String(base64)) ?? []) number = number * 256 + octet;
  return number;
}
