import { AttributeCode } from "../bgp/attributes/codes.js";
import { unpackSelected } from "../bgp/attributes/packed.js";
import { ORIGINS } from "../bgp/attributes/read.js";
import type { PackedAttributes } from "../bgp/messages.js";
import { parseIpv6 } from "../yang/text.js";

/** What the decision process reads in a path's attributes. */
export interface Metrics {
  readonly localPref: number;
  readonly asPathLength: number;
  readonly origin: number;
  /** The AS that the path came from, or `OWN_AS`. MEDs compare only within one. */
  readonly neighborAs: number;
  readonly med: number;
  readonly originator: string | undefined;
  readonly clusterListLength: number;
}

export const DEFAULT_LOCAL_PREF = 100;
const OWN_AS = -1;
const { LOCAL_PREF, AS_PATH, ORIGIN, MULTI_EXIT_DISC, ORIGINATOR_ID, CLUSTER_LIST } = AttributeCode;
const COMPARED = [LOCAL_PREF, AS_PATH, ORIGIN, MULTI_EXIT_DISC, ORIGINATOR_ID, CLUSTER_LIST];

export function metricsOf(packed: PackedAttributes): Metrics {
  const attributes = unpackSelected(packed, COMPARED);
  // Confederation segments neither lengthen a path nor name its neighbor (RFC 5065, section 5.3).
  const segments = (attributes["as-path"]?.segments ?? []).filter((part) => !part["yangcast-mvpn:confederation"]);
  const originator = attributes["originator-id"]?.originator;
  return {
    localPref: attributes["local-pref"]?.pref ?? DEFAULT_LOCAL_PREF,
    asPathLength: segments.reduce((sum, part) => sum + (part["as-set"] ? 1 : (part["as-sequence"]?.length ?? 0)), 0),
    origin: ORIGINS.indexOf(attributes.origin?.value ?? "igp"),
    neighborAs: segments[0]?.["as-sequence"]?.[0] ?? OWN_AS,
    med: attributes["multi-exit-disc"]?.med ?? 0,
    originator: originator === undefined ? undefined : sortableAddress(originator),
    clusterListLength: attributes["cluster-id"]?.cluster?.length ?? 0,
  };
}

/** Text that sorts as the addresses do, IPv4 before IPv6. */
export function sortableAddress(address: string): string {
  const [bare = ""] = address.split("%");
  const octets = parseIpv6(bare) ?? bare.split(".").map(Number);
  return String.fromCharCode(octets.length, ...octets);
}
