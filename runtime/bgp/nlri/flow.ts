import type { ValuePath } from "../errors.js";
import type { AnyNlri, OpaqueElement } from "../model.js";

/** The leaves that the route types share, whichever of them a route has. */
export interface RouteFields {
  readonly "route-distinguisher"?: string;
  readonly "multicast-source"?: string;
  readonly "multicast-group"?: string;
  readonly "c-g-address"?: string;
  readonly "ldp-mp-opaque-value"?: OpaqueElement;
}

/** The container that holds a route's distinguisher and flow, and the way to it. For a leaf, that is its key. */
export function routeFields(route: AnyNlri): { readonly at: ValuePath; readonly fields: RouteFields } | undefined {
  const at: string[] = [];
  let holder: object | undefined = route;
  while (holder !== undefined && !("route-distinguisher" in holder)) holder = enter(holder, at);
  return holder && { at, fields: holder as RouteFields };
}

function enter(holder: object, at: string[]): object | undefined {
  for (const member in holder) {
    const child: unknown = (holder as Record<string, unknown>)[member];
    if (typeof child !== "object" || child === null || member === "attributes" || member[0] === "@") continue;
    at.push(member);
    return child;
  }
  return undefined;
}
