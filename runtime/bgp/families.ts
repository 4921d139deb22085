// The families of routes. Each is a YANG module, named here, and an NLRI codec, which `nlri/codecs.ts` gives.
import type { Family, RouteFamily, VpnFamily, VpnRoute } from "./model.js";

export interface AddressFamily {
  readonly afi: number;
  readonly safi: number;
}

export const Safi = { MCAST_VPN: 5, VPN_UNICAST: 128, VPN_MULTICAST: 129 } as const;

const IPV4 = { afi: 1, version: "ipv4" } as const;
const IPV6 = { afi: 2, version: "ipv6" } as const;
const MCAST_VPN = { safi: Safi.MCAST_VPN, list: "mvpn-route", labelled: false } as const;
const VPN_UNICAST = { safi: Safi.VPN_UNICAST, list: "vpn-route", labelled: true } as const;
const VPN_MULTICAST = { safi: Safi.VPN_MULTICAST, list: "l3vpn-mcast-route", labelled: false } as const;

const AFI_IDENTITY = { ipv4: "bgp-types:ipv4-address-family", ipv6: "bgp-types:ipv6-address-family" } as const;
const MCAST_VPN_IDENTITY = "bgp-mvpn:mcast-vpn-subsequent-address-family";
const VPN_UNICAST_IDENTITY = "bgp-types:mpls-labeled-vpn-subsequent-address-family";
const VPN_MULTICAST_IDENTITY = "bgp-l3vpn-mcast:mcast-mpls-labeled-vpn-subsequent-address-family";

interface FamilyFacts extends AddressFamily {
  /** The IP version of the customer's addresses. */
  readonly version: "ipv4" | "ipv6";
  readonly title: string;
  /** A route has MPLS labels, which mean something only to its next hop. */
  readonly labelled: boolean;
  /** The keys of its entry in a `tables` list. */
  readonly tableKeys: { readonly afi: string; readonly safi: string };
  readonly module: string;
  /** The member of that entry that holds the routes, and the list in it. */
  readonly container: string;
  readonly list: string;
  /** Its `afi-safi-name` in the OpenConfig tree. */
  readonly afiSafiName: string;
}

export const FAMILY = {
  ipv4: {
    ...IPV4,
    ...MCAST_VPN,
    title: "IPv4 MCAST-VPN",
    tableKeys: { afi: AFI_IDENTITY.ipv4, safi: MCAST_VPN_IDENTITY },
    module: "bgp-mvpn-ipv4",
    container: "bgp-mvpn-ipv4:mvpn-routes-ipv4",
    afiSafiName: "bgp-openconfig-extensions:IPV4-MCAST-VPN",
  },
  ipv6: {
    ...IPV6,
    ...MCAST_VPN,
    title: "IPv6 MCAST-VPN",
    tableKeys: { afi: AFI_IDENTITY.ipv6, safi: MCAST_VPN_IDENTITY },
    module: "bgp-mvpn-ipv6",
    container: "bgp-mvpn-ipv6:mvpn-routes-ipv6",
    afiSafiName: "bgp-openconfig-extensions:IPV6-MCAST-VPN",
  },
  "vpn-ipv4": {
    ...IPV4,
    ...VPN_UNICAST,
    title: "VPN-IPv4",
    tableKeys: { afi: AFI_IDENTITY.ipv4, safi: VPN_UNICAST_IDENTITY },
    module: "bgp-vpn-ipv4",
    container: "bgp-vpn-ipv4:vpn-ipv4-routes",
    afiSafiName: "openconfig-bgp-types:L3VPN-IPV4-UNICAST",
  },
  "vpn-ipv6": {
    ...IPV6,
    ...VPN_UNICAST,
    title: "VPN-IPv6",
    tableKeys: { afi: AFI_IDENTITY.ipv6, safi: VPN_UNICAST_IDENTITY },
    module: "bgp-vpn-ipv6",
    container: "bgp-vpn-ipv6:vpn-ipv6-routes",
    afiSafiName: "openconfig-bgp-types:L3VPN-IPV6-UNICAST",
  },
  "vpn-ipv4-multicast": {
    ...IPV4,
    ...VPN_MULTICAST,
    title: "VPN-IPv4 multicast",
    tableKeys: { afi: AFI_IDENTITY.ipv4, safi: VPN_MULTICAST_IDENTITY },
    module: "bgp-l3vpn-mcast",
    container: "bgp-l3vpn-mcast:l3vpn-mcast-routes-ipv4",
    afiSafiName: "openconfig-bgp-types:L3VPN-IPV4-MULTICAST",
  },
  "vpn-ipv6-multicast": {
    ...IPV6,
    ...VPN_MULTICAST,
    title: "VPN-IPv6 multicast",
    tableKeys: { afi: AFI_IDENTITY.ipv6, safi: VPN_MULTICAST_IDENTITY },
    module: "bgp-l3vpn-mcast",
    container: "bgp-l3vpn-mcast:l3vpn-mcast-routes-ipv6",
    afiSafiName: "openconfig-bgp-types:L3VPN-IPV6-MULTICAST",
  },
} as const satisfies Record<RouteFamily, FamilyFacts>;

export const ROUTE_FAMILIES = Object.keys(FAMILY) as readonly RouteFamily[];
export const MVPN_FAMILIES: readonly Family[] = ROUTE_FAMILIES.filter(isMvpnFamily);
export const VPN_FAMILIES: readonly VpnFamily[] = ROUTE_FAMILIES.filter((family) => !isMvpnFamily(family));

export type PerFamily<Value> = Readonly<Record<RouteFamily, Value>>;

export function perFamily<Value>(make: (family: RouteFamily) => Value): PerFamily<Value> {
  return Object.fromEntries(ROUTE_FAMILIES.map((family) => [family, make(family)])) as PerFamily<Value>;
}

export function isMvpnFamily(family: RouteFamily | undefined): family is Family {
  return family === "ipv4" || family === "ipv6";
}

/** Tells a VPN-IP route, with or without its attributes, from an MCAST-VPN one. */
export function isVpnRoute(route: object): route is VpnRoute {
  return "route-distinguisher" in route;
}

/** For callers that the compiler does not check. */
export function knownRouteFamily<Of extends RouteFamily>(family: Of): Of {
  if (ROUTE_FAMILIES.includes(family)) return family;
  const others = VPN_FAMILIES.map((name) => `"${name}"`).join(", ");
  throw new RangeError(`The family must be "ipv4" or "ipv6", or a VPN-IP family: ${others}`);
}

export function addressFamily(family: RouteFamily): AddressFamily {
  return { afi: FAMILY[family].afi, safi: FAMILY[family].safi };
}

const BY_NUMBERS = new Map(ROUTE_FAMILIES.map((family) => [(FAMILY[family].afi << 8) | FAMILY[family].safi, family]));

/** The family with these numbers, if it is one of ours. */
export function routeFamily({ afi, safi }: AddressFamily): RouteFamily | undefined {
  return BY_NUMBERS.get((afi << 8) | safi);
}

/** The family whose routes are in the container with this qualified name. */
export function familyOfContainer(qualifiedName: string | undefined): RouteFamily | undefined {
  return ROUTE_FAMILIES.find((family) => FAMILY[family].container === qualifiedName);
}
