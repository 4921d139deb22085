import type { ValuePath } from "../errors.js";
import { isExtension } from "../extensions.js";
import type { AnyNlri, Flat, NlriBody } from "../model.js";

/** The leaves that the route types share, whichever of them a route has. */
export type RouteFields = Flat<NlriBody<"s-pmsi-a-d">> &
  Flat<NlriBody<"source-active-a-d">> &
  Flat<NlriBody<"yangcast-mvpn:mldp-s-pmsi-a-d">>;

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
    if (typeof child !== "object" || child === null || isBesideTheRoute(member)) continue;
    at.push(member);
    return child;
  }
  return undefined;
}

/** Attributes, annotations, and what a user's own module adds. */
function isBesideTheRoute(member: string): boolean {
  return member === "attributes" || member[0] === "@" || (member.includes(":") && !isExtension(member));
}
