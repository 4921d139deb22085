// Finds a server's tables without reading their routes, and reads one table at a time.
import { paths } from "../../../generated/paths.js";
import { FAMILY, isMvpnFamily } from "../../bgp/families.js";
import type { Route, RouteFamily } from "../../bgp/model.js";
import type { Path } from "../../codegen/path.js";
import type { CallOptions, RestconfClient } from "../../restconf/client/client.js";
import type { JsonObject } from "../../yang/data.js";
import { type HeldRoute, routesIn } from "./held-route.js";

/** One RIB of a server, with the keys of the tables that it has. */
export interface Place extends Pick<HeldRoute, "rib" | "table" | "peer"> {
  readonly tables: readonly { readonly afi?: string; readonly safi?: string }[];
}

const PEER_TABLES = ["adj-rib-in", "effective-rib-in", "adj-rib-out"] as const;
/** Each is deep enough for the keys of the tables, and short of any route. */
const INSTANCE_DEPTH = 6;
const APPLICATION_DEPTH = 3;

export async function instancePlaces(client: RestconfClient, options: CallOptions): Promise<Place[]> {
  const root = paths.child("bgp-rib:bgp-rib");
  const outline = await client.get(root, { ...options, content: "nonconfig", depth: INSTANCE_DEPTH });
  return (outline?.rib ?? []).flatMap(({ id: rib = "", "loc-rib": locRib, peer: peers = [] }): Place[] => [
    { rib, table: "loc-rib", tables: locRib?.tables ?? [] },
    ...peers.flatMap((entry) =>
      PEER_TABLES.map((table) => ({ rib, table, peer: entry["peer-id"], tables: entry[table]?.tables ?? [] })),
    ),
  ]);
}

export async function applicationPlaces(client: RestconfClient, options: CallOptions, id?: string): Promise<Place[]> {
  const outline = { ...options, content: "config", depth: APPLICATION_DEPTH } as const;
  // OpenDaylight is slow to list all its configuration, so a RIB that is named is asked for alone.
  const named = id !== undefined && (await client.get(paths.child("bgp-rib:application-rib", { id }), outline));
  const ribs = named ? [named] : await client.get(paths.child("bgp-rib:application-rib"), outline);
  return (ribs ?? []).map(({ id: rib = "", tables = [] }) => ({ rib, table: "application-rib", tables }));
}

/** Undefined when the place has no table of this family. */
export async function readTable(
  client: RestconfClient,
  place: Place,
  family: RouteFamily,
  options: CallOptions,
): Promise<Route[] | undefined> {
  const { afi, safi } = FAMILY[family].tableKeys;
  // OpenDaylight answers 400 for a family whose feature is not installed, so the optional ones must be listed.
  if (!isMvpnFamily(family) && !place.tables.some((keys) => keys.afi === afi && keys.safi === safi)) return undefined;
  const content = place.table === "application-rib" ? "config" : "nonconfig";
  const entry = await client.get(tablePath(place, family), { ...options, content, lenient: true });
  return entry && routesIn(entry, family);
}

function tablePath({ rib: id, table, peer = "" }: Place, family: RouteFamily): Path<JsonObject> {
  const keys = FAMILY[family].tableKeys;
  if (table === "application-rib") return paths.child("bgp-rib:application-rib", { id }).child("tables", keys);
  const rib = paths.child("bgp-rib:bgp-rib").child("rib", { id });
  if (table === "loc-rib") return rib.child(table).child("tables", keys);
  return rib.child("peer", { "peer-id": peer }).child(table).child("tables", keys);
}

export async function readPlaces(
  client: RestconfClient,
  places: readonly Place[],
  families: readonly RouteFamily[],
  options: CallOptions,
): Promise<HeldRoute[]> {
  const held: HeldRoute[] = [];
  for (const place of places) {
    const { rib, table, peer } = place;
    for (const family of families) {
      for (const route of (await readTable(client, place, family, options)) ?? []) {
        held.push({ rib, table, peer, family, route });
      }
    }
  }
  return held;
}
