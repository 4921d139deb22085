// Short names for the generated types. Routes have one shape in both families, so those of IPv4 serve for both.
import type { MvpnRoutesIpv4_MvpnRoute } from "../../generated/bgp-mvpn-ipv4.js";

export type Family = "ipv4" | "ipv6";

/** An entry of the `mvpn-route` list. */
export type MvpnRoute = MvpnRoutesIpv4_MvpnRoute;
export type Attributes = MvpnRoute["attributes"];
/** A route without its attributes. */
export type Withdrawal = Without<MvpnRoute, "attributes">;
/** The one member that says which route this is, such as `s-pmsi-a-d`. */
export type Nlri = Without<MvpnRoute, "attributes" | "route-key" | "path-id">;

type Without<Union, Member extends PropertyKey> = Union extends unknown ? Omit<Union, Member> : never;

/** The members of all cases side by side, each optional: a value being built, or one whose case is not yet known. */
export type Flat<Union> = { -readonly [Member in keyof Union & string]?: Exclude<Union[Member], undefined> };

type Child<Parent, Member extends keyof Parent> = NonNullable<Parent[Member]>;

export type AnyRoute = Flat<MvpnRoute>;
export type AnyNlri = Flat<Nlri>;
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
