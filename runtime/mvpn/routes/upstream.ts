// Selects the upstream PE for a source or rendezvous point (RFC 6513, section 5.1.3).

import type { AnyRoute } from "../../bgp/model.js";
import { addressOctets, compareAddresses, parsePrefix, prefixContains } from "./addresses.js";
import { ADDRESS, Arguments, textKind } from "./arguments.js";
import { TARGET } from "./communities.js";
import { formatAssigned, splitTarget } from "./notation.js";
import { asSummary } from "./summarize.js";
import type { RouteSummary } from "./summary.js";

const METHODS = ["highest-address", "hash"] as const;
const METHOD = textKind(METHODS.join(" or "), (text) => METHODS.find((method) => method === text));

export interface UpstreamOptions {
  /** The source, or the rendezvous point for a shared tree. */
  readonly source: string;
  /** Needed for the method `hash`. */
  readonly group?: string;
  /** The targets that the receiver's VRF imports. Left out, every route given counts. */
  readonly targets?: readonly string[];
  /** The default is the PE with the highest address; `hash` spreads the groups over the PEs. */
  readonly method?: (typeof METHODS)[number];
}

export interface Upstream {
  /** The selected route, from which a join is built. */
  readonly route: RouteSummary<"vpn-unicast" | "vpn-multicast">;
  /** Its PE: the address in its VRF Route Import, or else its next hop. */
  readonly upstream: string;
  /** Every route with the longest matching prefix, from the lowest PE address to the highest. */
  readonly candidates: readonly Upstream["route"][];
}

/** Undefined when no route leads to the source. If the VRF imports SAFI 129 routes, only they count (section 5.1.1). */
export function selectUpstream(
  routes: Iterable<AnyRoute | RouteSummary>,
  options: UpstreamOptions,
): Upstream | undefined {
  const { source, group, targets } = new Arguments("selectUpstream", options).read((given) => ({
    source: addressOctets(given.required("source", ADDRESS))!,
    group: hashedGroup(given),
    targets: given.list("targets", TARGET)?.map(formatAssigned),
  }));
  const imported = Array.from(routes, asSummary)
    .filter((route) => route.type === "vpn-unicast" || route.type === "vpn-multicast")
    .filter((route) => route.prefix.includes(":") === source.length > 4)
    .filter((route) => !targets || route.targets.some((target) => targets.includes(target)));
  const multicast = imported.filter((route) => route.type === "vpn-multicast");
  const candidates = longestMatches(multicast.length > 0 ? multicast : imported, source);
  candidates.sort(
    (a, b) => compareAddresses(upstreamPe(a), upstreamPe(b)) || Number(a.rd > b.rd) - Number(a.rd < b.rd),
  );
  const pes = [...new Set(candidates.map(upstreamPe))];
  const upstream = group ? pes[[...source, ...group].reduce((hash, octet) => hash ^ octet) % pes.length] : pes.at(-1);
  if (upstream === undefined) return undefined;
  return { route: candidates.findLast((route) => upstreamPe(route) === upstream)!, upstream, candidates };
}

function hashedGroup(options: Arguments): Uint8Array | undefined {
  options.optional("group", ADDRESS);
  return options.optional("method", METHOD) === "hash" ? addressOctets(options.required("group", ADDRESS)) : undefined;
}

export function upstreamPe({ routeImport, nextHop = "" }: RouteSummary): string {
  return routeImport === undefined ? nextHop : splitTarget(routeImport).administrator;
}

function longestMatches(routes: readonly Upstream["route"][], address: Uint8Array): Upstream["route"][] {
  let matches: Upstream["route"][] = [];
  let longest = 0;
  for (const route of routes) {
    const prefix = parsePrefix(route.prefix);
    if (!prefix || prefix.length < longest || !prefixContains(prefix, address)) continue;
    if (prefix.length > longest) [matches, longest] = [[], prefix.length];
    matches.push(route);
  }
  return matches;
}
