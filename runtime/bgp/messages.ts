import type { DecodeError } from "./errors.js";
import type { Attributes, Family, MvpnRoute, Withdrawal } from "./model.js";

export interface AddressFamily {
  readonly afi: number;
  readonly safi: number;
}

export type Capability =
  | ({ readonly type: "multiprotocol" } & AddressFamily)
  | { readonly type: "route-refresh" }
  | { readonly type: "extended-message" }
  | { readonly type: "four-octet-as"; readonly as: number }
  | {
      readonly type: "add-path";
      readonly families: readonly (AddressFamily & { readonly send: boolean; readonly receive: boolean })[];
    }
  | {
      readonly type: "graceful-restart";
      readonly restarting: boolean;
      /** The sender keeps routes across a NOTIFICATION too (RFC 8538). */
      readonly notification: boolean;
      /** In seconds. */
      readonly restartTime: number;
      readonly families: readonly (AddressFamily & { readonly forwarding: boolean })[];
    }
  | { readonly type: "unknown"; readonly code: number; readonly value: Uint8Array };

export interface Open {
  readonly type: "open";
  /** The two-octet field: 23456 for a larger AS. `speakerAs` gives the real one. */
  readonly myAs: number;
  readonly holdTime: number;
  readonly identifier: string;
  readonly capabilities: readonly Capability[];
}

export interface Keepalive {
  readonly type: "keepalive";
}

export interface Notification {
  readonly type: "notification";
  readonly code: number;
  readonly subcode: number;
  readonly data: Uint8Array;
}

export interface RouteRefresh extends AddressFamily {
  readonly type: "route-refresh";
  /** 0 asks for the routes; 1 and 2 mark their beginning and end (RFC 7313). */
  readonly subtype: number;
  /** Outbound route filters (RFC 5291), as they came. */
  readonly filters?: Uint8Array;
}

/** Every message but UPDATE. */
export type ControlMessage = Open | Keepalive | Notification | RouteRefresh;

/** A family other than MCAST-VPN, whose routes were passed over. */
export interface OtherFamily extends AddressFamily {
  readonly name: string;
  readonly endOfRib: boolean;
}

interface UpdateOf<Announced, Withdrawn> {
  readonly type: "update";
  /** The family of `announce` and `rejected`. */
  readonly family: Family | undefined;
  readonly announce: readonly Announced[];
  /** Routes announced with faulty attributes, to be treated as withdrawn. */
  readonly rejected: readonly Withdrawn[];
  readonly withdrawFamily: Family | undefined;
  readonly withdraw: readonly Withdrawn[];
  readonly endOfRib: Family | undefined;
  readonly otherFamilies: readonly OtherFamily[];
  /** Faults that the session survives. Their actions have been applied. */
  readonly errors: readonly DecodeError[];
}

/** An UPDATE as `mvpn-route` entries. The announced routes share one `attributes` object. */
export type Update = UpdateOf<MvpnRoute, Withdrawal>;

export type Message = ControlMessage | Update;

/**
 * A next hop and valid path attributes, an octet a character: small, immutable, and equal when the bytes are.
 * AS numbers have four octets whatever the session. The layout is private and not for storage.
 */
export type PackedAttributes = string & { readonly packed: unique symbol };

/** What tells one path from another on a session. */
export interface RouteId {
  /** The route's bytes in base64, which is OpenDaylight's `route-key`. */
  readonly key: string;
  readonly pathId: number;
}

export interface PackedRoute extends RouteId {
  readonly attributes: PackedAttributes;
}

/** An UPDATE in the compact form that a RIB keeps. */
export interface PackedUpdate extends UpdateOf<RouteId, RouteId> {
  /** Set when `announce` has routes. */
  readonly attributes: PackedAttributes | undefined;
  /** The same attributes, to decide on. */
  readonly decoded: Attributes | undefined;
}
