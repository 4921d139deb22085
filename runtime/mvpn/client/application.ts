// Where a route goes in an application RIB.
import { paths } from "../../../generated/paths.js";
import { FAMILY, isMvpnFamily } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import type { Path } from "../../codegen/path.js";
import type { Edit } from "../../restconf/client/edits.js";
import { formatUrlPath } from "../../yang/paths.js";
import { quote } from "../../yang/text.js";
import { checked, OBJECT } from "../routes/arguments.js";
import { familyOf } from "../routes/family.js";
import { summarize } from "../routes/summarize.js";
import type { HeldRoute } from "../tables/held-route.js";
import { ROUTE_FAMILY } from "./configure.js";

export interface Entry {
  readonly family: RouteFamily;
  readonly route: Route;
}

export type RouteKeys = Pick<Route, "route-key" | "path-id">;

/** The route with its family: the one given, or that of its listing, or the one that its addresses imply. */
export function entryOf(caller: string, given: Route | HeldRoute, chosen: RouteFamily | undefined): Entry {
  checked(caller, "the route", given, OBJECT);
  if (!("route" in given || "route-key" in given)) {
    throw new RangeError(
      `${caller}: the route has no "route-key"; give what a builder such as sPmsi returns, not its options or a summary`,
    );
  }
  const held = "route" in given ? given : { route: given, family: familyOf(summarize(given)) };
  const family = checked(caller, "family", chosen ?? held.family, ROUTE_FAMILY);
  if (isMvpnFamily(family) === isMvpnFamily(held.family)) return { family, route: held.route };
  throw new RangeError(`${caller}: the family ${family} cannot hold a route of the type ${summarize(held.route).type}`);
}

/** Of two routes with one key, only the second would be announced. */
export function checkDistinct(entries: readonly Entry[]): void {
  const firstAt = new Map<string, number>();
  for (const [index, { family, route }] of entries.entries()) {
    const id = `${family} ${route["path-id"]} ${route["route-key"]}`;
    const earlier = firstAt.get(id);
    if (earlier !== undefined) {
      const key = quote(String(route["route-key"]));
      throw new RangeError(`announce: routes[${earlier}] and routes[${index}] have the same key ${key} and pathId`);
    }
    firstAt.set(id, index);
  }
}

export function entryPath(id: string, family: RouteFamily, keys: RouteKeys): Path<Route, "config"> {
  // Every family's list has the same keys, so the types of one serve for all.
  const { tableKeys, container, list } = FAMILY[family as "ipv4"];
  return paths
    .child("bgp-rib:application-rib", { id })
    .child("tables", tableKeys)
    .child(container)
    .child(list, { "route-key": keys["route-key"], "path-id": keys["path-id"] });
}

/** The edits that put the routes into an application RIB, or take them out. */
export function editsOf(id: string, operation: "replace" | "remove", entries: readonly Entry[]): Edit[] {
  return entries.map(({ family, route }) => {
    const { steps } = entryPath(id, family, route);
    const value = operation === "replace" ? { [steps.at(-1)!.node.qualifiedName]: [route] } : undefined;
    return { operation, target: formatUrlPath(steps, "rfc8040"), value };
  });
}
