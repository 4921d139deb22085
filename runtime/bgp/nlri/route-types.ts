import type { AnyNlri } from "../model.js";

export const RouteType = {
  INTRA_AS: 1,
  INTER_AS: 2,
  SELECTIVE: 3,
  LEAF: 4,
  SOURCE_ACTIVE: 5,
  SHARED_JOIN: 6,
  SOURCE_JOIN: 7,
  MLDP_SELECTIVE: 0x43,
  MLDP_LEAF: 0x44,
  MLDP_JOIN: 0x47,
} as const;

export const ROUTE_TYPE_NAMES: Readonly<Record<number, string>> = {
  [RouteType.INTRA_AS]: "Intra-AS I-PMSI A-D",
  [RouteType.INTER_AS]: "Inter-AS I-PMSI A-D",
  [RouteType.SELECTIVE]: "S-PMSI A-D",
  [RouteType.LEAF]: "Leaf A-D",
  [RouteType.SOURCE_ACTIVE]: "Source Active A-D",
  [RouteType.SHARED_JOIN]: "Shared Tree Join",
  [RouteType.SOURCE_JOIN]: "Source Tree Join",
  [RouteType.MLDP_SELECTIVE]: "S-PMSI A-D for mLDP",
  [RouteType.MLDP_LEAF]: "Leaf A-D for mLDP",
  [RouteType.MLDP_JOIN]: "Source Tree Join for mLDP",
};

export const ANY = "*";
export const ANY_BIDIR = "*-bidir";
/** The group length that, with one zero octet, stands for all BIDIR-PIM groups. */
export const BIDIR_LENGTH = 8;

/**
 * The length octet before an opaque value that stands in for a group. RFC 6514 leaves it undefined and OpenDaylight
 * skips it, unless it is 32 or 128 and so announces an address. No element that fits in a route has 254 octets.
 */
export function opaqueGroupLength(size: number): number {
  return size === 32 || size === 128 ? 254 : size;
}

/** The originating router's address, for the route types that have one. */
export function originatorOf(route: AnyNlri): string | undefined {
  const body =
    route["intra-as-i-pmsi-a-d"] ??
    route["s-pmsi-a-d"] ??
    route["leaf-a-d"] ??
    route["yangcast-mvpn:wildcard-s-pmsi-a-d"] ??
    route["yangcast-mvpn:mldp-s-pmsi-a-d"] ??
    route["yangcast-mvpn:mldp-leaf-a-d"];
  return body?.["orig-route-ip"];
}
