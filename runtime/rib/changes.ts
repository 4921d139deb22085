import type { Family, RouteFamily, RouteOf } from "../bgp/model.js";
import { type Path, routeOf } from "./path.js";

/** A route that came, changed or went. */
export interface RibChange<Of extends RouteFamily = Family> {
  readonly table: "application-rib" | "loc-rib";
  /** The id of the application RIB, or the name of the BGP instance. */
  readonly ribId: string;
  readonly family: Of;
  readonly action: "put" | "delete";
  readonly routeKey: string;
  readonly pathId: number;
  /** The new route, or the one deleted. It is built each time it is read. */
  readonly route: RouteOf<Of>;
}

export type TablePlace = Pick<RibChange<RouteFamily>, "table" | "ribId" | "family">;

export function changeOf(
  place: TablePlace,
  action: RibChange["action"],
  routeKey: string,
  path: Path,
): RibChange<RouteFamily> {
  const { table, ribId, family } = place;
  return {
    table,
    ribId,
    family,
    action,
    routeKey,
    pathId: path.pathId,
    get route() {
      return routeOf(path, family, routeKey);
    },
  };
}
