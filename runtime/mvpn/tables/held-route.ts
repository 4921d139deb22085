import { FAMILY } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import { isObject, type JsonObject } from "../../yang/data.js";
import { quote } from "../../yang/text.js";

export const TABLE_NAMES = ["loc-rib", "adj-rib-in", "effective-rib-in", "adj-rib-out", "application-rib"] as const;

export type TableName = (typeof TABLE_NAMES)[number];

/** A route and where a server holds it. */
export interface HeldRoute {
  /** The BGP instance, or the application RIB. */
  readonly rib: string;
  readonly table: TableName;
  /** The peer's BGP identifier, as `bgp://192.0.2.1`. */
  readonly peer?: string;
  readonly family: RouteFamily;
  readonly route: Route;
  /** In an Adj-RIB-In, why the route was not accepted. */
  readonly rejected?: string;
}

/** The server lacks the instance, peer or application RIB that a call names or needs. */
export class NotFoundError extends Error {
  override readonly name = "NotFoundError";

  constructor(noun: string, wanted: string | undefined, known: readonly string[], advice: string = "") {
    const named =
      wanted === undefined ? "." : ` ${quote(wanted)}. It has: ${[...new Set(known)].join(", ") || "none"}.`;
    super(`The server has no ${noun}${named}${advice && ` ${advice}`}`);
  }
}

/** The id that is wanted, or all of them. */
export function chosen(noun: string, ids: readonly string[], wanted: string | undefined): readonly string[] {
  if (wanted === undefined) return ids;
  if (ids.includes(wanted)) return [wanted];
  throw new NotFoundError(noun, wanted, ids);
}

/** `bgp://` may be left out. */
export function peerIdOf(text: string): string {
  return text.startsWith("bgp://") ? text : `bgp://${text}`;
}

/** The routes in an entry of a `tables` list. */
export function routesIn(table: JsonObject, family: RouteFamily): Route[] {
  const container = table[FAMILY[family].container];
  return (isObject(container) ? (container[FAMILY[family].list] ?? []) : []) as Route[];
}

/** Tells the routes of one table apart. */
export function routeId(key: string, pathId: number): string {
  return `${pathId} ${key}`;
}
