import type { PackedLabels } from "../bgp/messages.js";
import type { Route, RouteFamily } from "../bgp/model.js";
import { unpackRoute } from "../bgp/packed.js";
import type { AttributeSet } from "./attribute-pool.js";
import { sortableAddress } from "./metrics.js";

/** As in `bgp-rib:peer-role`, where "internal" is an application peer. */
export type PeerRole = "ebgp" | "ibgp" | "rr-client" | "internal";

let sourcesMade = 0;

/** The peer that a path came from. */
export class PathSource {
  readonly sortableAddress: string;
  readonly sortableRouterId: string;
  /** Tells a neighbor's new session from its last, whose routes may still be on their way out. */
  readonly serial = sourcesMade++;

  constructor(
    readonly id: string,
    readonly role: PeerRole,
    readonly address: string,
    readonly routerId: string,
  ) {
    this.sortableAddress = sortableAddress(address);
    this.sortableRouterId = sortableAddress(routerId);
  }
}

/** An application route as its author wrote it. */
export interface Written {
  readonly routeKey: string;
  readonly json: string;
}

/** One way to a destination. */
export interface Path {
  readonly source: PathSource;
  /** The destination: its bytes without labels, in base64, which is also the `route-key` of a received route. */
  readonly nlri: string;
  readonly pathId: number;
  readonly attributes: AttributeSet;
  readonly labels: PackedLabels | undefined;
  readonly written?: Written;
}

/** One map key for a `route-key` and a `path-id`. Without ADD-PATH it is the same string, and takes no memory. */
export function slotOf(key: string, pathId: number): string {
  // No YANG string holds a NUL.
  return pathId === 0 ? key : `${key}\0${pathId}`;
}

export function splitSlot(slot: string): [key: string, pathId: number] {
  const end = slot.indexOf("\0");
  return end < 0 ? [slot, 0] : [slot.slice(0, end), Number(slot.slice(end + 1))];
}

/** A fresh entry of the family's route list, which the caller may keep and change. */
export function routeOf(path: Omit<Path, "source">, family: RouteFamily, routeKey?: string): Route {
  const { nlri: key, pathId, attributes, labels, written } = path;
  const route = written
    ? parseRoute(written)
    : unpackRoute({ key, pathId, labels, attributes: attributes.raw }, family);
  if (routeKey !== undefined) route["route-key"] = routeKey;
  return route;
}

export function parseRoute({ json }: Written): Route {
  return JSON.parse(json) as Route;
}
