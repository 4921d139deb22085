import type { DecodeError, Notification } from "./errors.js";
import type { AddressFamily } from "./families.js";
import type { Attributes, Family, RouteFamily, RouteOf, WithdrawalOf } from "./model.js";

export type { AddressFamily, Notification };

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

export interface RouteRefresh extends AddressFamily {
  readonly type: "route-refresh";
  /** 0 asks for the routes; 1 and 2 mark their beginning and end (RFC 7313). */
  readonly subtype: number;
  /** Outbound route filters (RFC 5291), as they came. */
  readonly filters?: Uint8Array;
}

/** Every message but UPDATE. */
export type ControlMessage = Open | Keepalive | Notification | RouteRefresh;

/** A family whose routes were skipped: by default, any but MCAST-VPN. */
export interface OtherFamily extends AddressFamily {
  readonly name: string;
  readonly endOfRib: boolean;
}

export interface UpdateOf<Of, Announced, Withdrawn> {
  readonly type: "update";
  /** The family of `announce` and `rejected`. */
  readonly family: Of | undefined;
  readonly announce: readonly Announced[];
  /** Routes announced with malformed attributes, to be treated as withdrawn. */
  readonly rejected: readonly Withdrawn[];
  readonly withdrawFamily: Of | undefined;
  readonly withdraw: readonly Withdrawn[];
  readonly endOfRib: Of | undefined;
  readonly otherFamilies: readonly OtherFamily[];
  /** Errors that the session survives. Their actions have been applied. */
  readonly errors: readonly DecodeError[];
  /** Departures from the RFCs whose meaning was clear. Absent if there were none. */
  readonly notes?: readonly string[];
}

/** An UPDATE as entries of the route lists. The announced routes share one `attributes` object. */
export type Update<Of extends RouteFamily = Family> = UpdateOf<Of, RouteOf<Of>, WithdrawalOf<Of>>;

export type Message<Of extends RouteFamily = Family> = ControlMessage | Update<Of>;

/**
 * A next hop and valid path attributes, an octet a character: small, immutable, and equal when the bytes are.
 * AS numbers have four octets whatever the session. The layout is private and not for storage.
 */
export type PackedAttributes = string & { readonly packed: unique symbol };

/** A route's MPLS labels: a number for one, and text for a stack. Equal labels are `===`. */
export type PackedLabels = number | string;

/** What tells one path from another on a session. */
export interface RouteId {
  /** The route's bytes, without labels, in base64. It is also the `route-key` of a received route. */
  readonly key: string;
  readonly pathId: number;
  /** Of an announced route that has any. Like its attributes, they are no part of its identity. */
  readonly labels?: PackedLabels;
}

export interface PackedRoute extends RouteId {
  readonly attributes: PackedAttributes;
}

/** An UPDATE in the compact form that a RIB keeps. */
export interface PackedUpdate<Of extends RouteFamily = Family> extends UpdateOf<Of, RouteId, RouteId> {
  /** Set when `announce` has routes. */
  readonly attributes: PackedAttributes | undefined;
  /** The same attributes, to decide on. */
  readonly decoded: Attributes | undefined;
}
