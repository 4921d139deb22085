// What `summarize` gives: a route as one flat object, in the notation that routers print.

/** One element of an mLDP opaque value. `value` is hex, such as `00:00:00:07`. */
export interface OpaqueValue {
  type: number;
  extendedType?: number;
  value: string;
}

export type FecType = "p2mp" | "mp2mp-upstream" | "mp2mp-downstream";

/** An mLDP LSP. The usual opaque value, one generic LSP identifier, is `lspId`; any other is `opaque`. */
export interface Lsp {
  root: string;
  lspId?: number;
  opaque?: OpaqueValue[];
}

export interface FecSummary extends Lsp {
  fecType: FecType;
}

export interface TunnelFlags {
  label?: number;
  leafInfoRequired: boolean;
  /** The flags octet without its lowest bit: 32 asks for leaves per flow (RFC 8534). */
  otherFlags?: number;
  labelLowBits?: number;
}

export interface TunnelFields {
  /** Tunnel type 0: the attribute holds no tunnel. */
  none: object;
  "rsvp-te-p2mp": { p2mpId: number; tunnelId: number; extendedTunnelId: string };
  "mldp-p2mp": Lsp;
  "pim-ssm": { root: string; group: string };
  "pim-sm": { sender: string; group: string };
  "bidir-pim": { sender: string; group: string };
  "ingress-replication": { endpoint?: string };
  /** OpenDaylight's form has neither `root` nor `fecType`. */
  "mldp-mp2mp": Partial<FecSummary>;
  transport: { sourcePe: string; localNumber: string };
  bier: { subDomain: number; bfrId: number; bfrPrefix: string };
  other: { tunnelType: number; identifier: string };
}

export type TunnelSummary = { [Type in keyof TunnelFields]: { type: Type } & TunnelFields[Type] }[keyof TunnelFields] &
  TunnelFlags;

export interface NlriFields {
  /** `64500:1` is type 0, `192.0.2.1:1` type 1, and `64500L:1` or a large AS type 2. */
  rd?: string;
  /** An address or `*`. In a Shared Tree Join it is the rendezvous point. */
  source?: string;
  /** An address, `*`, `*-bidir`, or OpenDaylight's opaque value as `opaque(1)=00:00:00:07`. */
  group?: string;
  originator?: string;
  /** The route's own field in types 2, 6 and 7. In other routes it is the Source AS community. */
  sourceAs?: number;
  /** The route that a Leaf A-D route answers. Its `rd`, `source`, `group` and `fec` are repeated in the leaf. */
  answers?: NlriSummary;
  /** The customer's LSP (RFC 7441). */
  fec?: FecSummary;
  /** The PE that the flow comes from, in the key of a global table leaf (RFC 7524). */
  ingress?: string;
  prefix?: string;
  labels?: number[];
  /** The type and the hex octets of a `raw-route`. */
  routeType?: number;
  value?: string;
}

/** The fields that each type always has. */
interface FieldsByType {
  "intra-as-i-pmsi-a-d": "rd" | "originator";
  "inter-as-i-pmsi-a-d": "rd" | "sourceAs";
  "s-pmsi-a-d": "rd" | "source" | "group" | "originator";
  "leaf-a-d": "answers" | "originator";
  "source-active-a-d": "rd" | "source" | "group";
  "shared-tree-join": "rd" | "sourceAs" | "source" | "group";
  "source-tree-join": "rd" | "sourceAs" | "source" | "group";
  "mldp-s-pmsi-a-d": "rd" | "fec" | "originator";
  "mldp-leaf-a-d": "answers" | "originator";
  "mldp-source-tree-join": "rd" | "sourceAs" | "fec";
  /** Only as what a leaf answers. */
  "global-table": "rd" | "ingress";
  /** VPN-IP, SAFI 128. */
  "vpn-unicast": "rd" | "prefix" | "labels";
  /** VPN-IP, SAFI 129. */
  "vpn-multicast": "rd" | "prefix";
  "raw-route": "routeType" | "value";
  /** OpenDaylight keeps an empty entry for a route type that it does not know. */
  unknown: never;
}

export type RouteType = keyof FieldsByType;

/** Any field can be read from any summary. A check of `type` tells the compiler which are present. */
export type NlriSummary<Type extends RouteType = RouteType> = Type extends unknown
  ? NlriFields & { type: Type } & Required<Pick<NlriFields, FieldsByType[Type]>>
  : never;

export interface PathFields {
  key: string;
  pathId: number;
  nextHop?: string;
  /** `64500:100`, `64500L:100` under a 4-octet AS, `192.0.2.1:7` or `[2001:db8::1]:7`. */
  targets: string[];
  /** The VRF Route Import community: `192.0.2.1:7` or `[2001:db8::1]:7`. */
  routeImport?: string;
  /** Standard communities: `64500:1`, `no-export`, `no-advertise` or `no-export-subconfed`. */
  communities: string[];
  tunnel?: TunnelSummary;
  peLabels?: { address: string; label: number }[];
  localPref?: number;
  med?: number;
  /** ORIGINATOR_ID: the BGP identifier of the router from which a reflector got the route. */
  originatorId?: string;
}

export type RouteSummary<Type extends RouteType = RouteType> = NlriSummary<Type> & PathFields;
