// Short names for the generated types. Routes have one shape in both families, so those of IPv4 serve for both.
import type { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";
import type { VpnIpv4Routes_VpnRoute } from "../../generated/bgp-vpn-ipv4.js";

/** MCAST-VPN (SAFI 5), by the IP version of the customer's addresses. */
export type Family = "ipv4" | "ipv6";
/** VPN-IP: labelled unicast routes (SAFI 128), and those for upstream selection only (SAFI 129). */
export type VpnFamily = "vpn-ipv4" | "vpn-ipv6" | "vpn-ipv4-multicast" | "vpn-ipv6-multicast";
export type RouteFamily = Family | VpnFamily;

/** An entry of the `mvpn-route` list. */
export type MvpnRoute = MvpnRoutesIpv4_MvpnRoute;
export type Attributes = MvpnRoute["attributes"];
/** A route without its attributes. */
export type Withdrawal = Without<MvpnRoute, "attributes">;
/** The one member that says which route this is, such as `s-pmsi-a-d`. */
export type Nlri = Without<MvpnRoute, "attributes" | "route-key" | "path-id">;

/** An entry of a `vpn-route` list or, without `label-stack`, of an `l3vpn-mcast-route` list. */
export type VpnRoute = VpnIpv4Routes_VpnRoute;
export type Route = MvpnRoute | VpnRoute;
export type RouteOf<Of extends RouteFamily> = Of extends Family ? MvpnRoute : VpnRoute;
export type WithdrawalOf<Of extends RouteFamily> = Without<RouteOf<Of>, "attributes">;
export type NlriOf<Of extends RouteFamily> = Without<RouteOf<Of>, "attributes" | "route-key" | "path-id">;

type Without<Union, Member extends PropertyKey> = Union extends unknown ? Omit<Union, Member> : never;

/** The members of all cases side by side, each optional: a value being built, or one whose case is not yet known. */
export type Flat<Union> = { -readonly [Member in keyof Union & string]?: Exclude<Union[Member], undefined> };

type Child<Parent, Member extends keyof Parent> = NonNullable<Parent[Member]>;

export type AnyNlri = Flat<Nlri> & Flat<NlriOf<VpnFamily>>;
export type AnyRoute = Flat<MvpnRoute> & AnyNlri;
export type LabelStack = Child<VpnRoute, "label-stack">;
export type NlriBody<Member extends keyof AnyNlri> = Child<AnyNlri, Member>;
export type GlobalTableKey = Child<NlriBody<"leaf-a-d">, "yangcast-mvpn:global-table">;
export type Fec = NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d">["fec"];
export type OpaqueElement = Child<NlriBody<"s-pmsi-a-d">, "ldp-mp-opaque-value">;

export type AnyAttributes = Flat<Attributes>;
export type Segment = Child<Child<Attributes, "as-path">, "segments">[number];
export type Aggregator = Child<Attributes, "aggregator">;
export type ExtendedCommunity = Child<Attributes, "extended-communities">[number];
export type CommunityBody<Member extends keyof ExtendedCommunity> = Child<ExtendedCommunity, Member>;
export type Ipv6Community = Child<Attributes, "yangcast-mvpn:ipv6-extended-communities">[number];
export type PmsiTunnel = Child<Attributes, "pmsi-tunnel">;
export type AnyTunnel = Flat<PmsiTunnel>;
export type TunnelBody<Member extends keyof PmsiTunnel> = Child<PmsiTunnel, Member>;
export type PeLabel = Child<
  Child<Attributes, "pe-distinguisher-labels-attribute">,
  "pe-distinguisher-label-attribute"
>[number];
