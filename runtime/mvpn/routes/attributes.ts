// The options that all route builders share, and the path attributes made from them.
import { tunnelConflict } from "../../bgp/attributes/conflicts.js";
import type { AnyAttributes, Attributes, ExtendedCommunity, PeLabel, PmsiTunnel } from "../../bgp/model.js";
import { addressSize, IPV4_SIZE, isUnicast } from "../../bgp/octets/address.js";
import { quote } from "../../yang/text.js";
import { canonicalAddress } from "./addresses.js";
import { ADDRESS, type Arguments, integerUpTo, OBJECT, textKind } from "./arguments.js";
import {
  type Community,
  isIpv6Community,
  ROUTE_IMPORT,
  sourceAs,
  TARGET,
  targetCommunity,
  vrfRouteImport,
} from "./communities.js";
import { formatAssigned, MAX_UINT32, parseCommunity } from "./notation.js";
import type { TunnelSummary } from "./summary.js";
import { buildTunnel, LABEL } from "./tunnels.js";

export interface PathOptions {
  /** The `route-key`. The default is the one that a receiver gives the route. */
  readonly key?: string;
  readonly pathId?: number;
  /** The default is the originator. */
  readonly nextHop?: string;
  readonly targets?: readonly string[];
  /** The VRF Route Import community, such as `192.0.2.1:7`. */
  readonly routeImport?: string;
  /** The Source AS community, in the route types that have no field of that name. */
  readonly sourceAs?: number;
  readonly communities?: readonly string[];
  /** What a tunnel builder gives, or the `tunnel` of a summary. */
  readonly tunnel?: PmsiTunnel | TunnelSummary;
  readonly peLabels?: readonly { readonly address: string; readonly label: number }[];
  readonly localPref?: number;
  readonly med?: number;
  /** Further communities, from their builders or as plain values. */
  readonly extendedCommunities?: readonly Community[];
  /** Any other attributes, as plain values. Each replaces the one of its name. */
  readonly attributes?: Partial<Attributes>;
  /** Builds what has an encoding but routers reject, such as the unicast groups of OpenDaylight's examples. */
  readonly lenient?: boolean;
}

/** What a route type gives for options that are left out. */
export interface PathDefaults {
  readonly nextHop?: string;
  readonly targets?: readonly string[];
  readonly communities?: readonly string[];
  readonly sourceAsCommunity?: number;
  /** An IPv4 next hop is written in IPv4-mapped form, as VPN-IPv6 routes need it. */
  readonly mapsNextHop?: boolean;
}

export const UINT32 = integerUpTo(MAX_UINT32);

const COMMUNITY = textKind("a community such as 64500:1, no-export or no-advertise", parseCommunity);

export function buildAttributes(options: Arguments, defaults: PathDefaults): Attributes {
  const attributes: AnyAttributes = { origin: { value: "igp" }, "as-path": {}, ...nextHopOf(options, defaults) };
  const med = options.optional("med", UINT32);
  if (med !== undefined) attributes["multi-exit-disc"] = { med };
  const pref = options.optional("localPref", UINT32);
  if (pref !== undefined) attributes["local-pref"] = { pref };
  const communities =
    options.list("communities", COMMUNITY) ?? defaults.communities?.map((name) => parseCommunity(name)!);
  if (communities?.length) {
    attributes.communities = communities.map(([high, low]) => ({ "as-number": high, semantics: low }));
  }
  addExtendedCommunities(attributes, options, defaults);
  const tunnel = options.optional("tunnel", OBJECT);
  if (tunnel) {
    const isBuilt = "leaf-information-required" in tunnel;
    attributes["pmsi-tunnel"] = isBuilt ? (tunnel as PmsiTunnel) : options.within("tunnel", tunnel, buildTunnel);
  }
  const peLabels = options
    .list("peLabels", OBJECT)
    ?.map((each, at) => options.within(`peLabels[${at}]`, each, peLabel));
  if (peLabels?.length) {
    attributes["pe-distinguisher-labels-attribute"] = { "pe-distinguisher-label-attribute": peLabels };
  }
  Object.assign(attributes, options.optional("attributes", OBJECT));
  const conflict = tunnelConflict(attributes);
  if (conflict) options.rejectedByRouters("tunnel", `does not fit the route: ${conflict.reason}`);
  return attributes as Attributes;
}

function nextHopOf(options: Arguments, defaults: PathDefaults): AnyAttributes {
  const address =
    options.optional("nextHop", ADDRESS) ??
    defaults.nextHop ??
    options.missing("nextHop", "the address of the router that announces the route, here or as originator");
  if (!isUnicast(address)) {
    options.rejectedByRouters(
      options.has("nextHop") ? "nextHop" : "originator",
      `must be unicast, not ${quote(address)}`,
    );
  }
  if (addressSize(address) !== IPV4_SIZE) return { "ipv6-next-hop": { global: address } };
  if (!defaults.mapsNextHop) return { "ipv4-next-hop": { global: address } };
  return { "ipv6-next-hop": { global: canonicalAddress(`::ffff:${address}`)! } };
}

function addExtendedCommunities(attributes: AnyAttributes, options: Arguments, defaults: PathDefaults): void {
  const targets = options.list("targets", TARGET) ?? defaults.targets?.map((target) => TARGET.parse(target)!) ?? [];
  const all = targets.map(targetCommunity);
  const routeImport = options.optional("routeImport", ROUTE_IMPORT);
  if (routeImport) all.push(vrfRouteImport(formatAssigned(routeImport)));
  if (defaults.sourceAsCommunity !== undefined) all.push(sourceAs(defaults.sourceAsCommunity));
  all.push(...((options.list("extendedCommunities", OBJECT) ?? []) as Community[]));
  const ipv6 = all.filter(isIpv6Community);
  const others = all.filter((community): community is ExtendedCommunity => !isIpv6Community(community));
  if (others.length > 0) attributes["extended-communities"] = others;
  if (ipv6.length > 0) attributes["yangcast-mvpn:ipv6-extended-communities"] = ipv6;
}

function peLabel(options: Arguments): PeLabel {
  return { "pe-address": options.required("address", ADDRESS), "mpls-label": options.required("label", LABEL) };
}
