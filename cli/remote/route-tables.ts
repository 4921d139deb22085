// Finds the tables that the flags of `routes` choose, and fetches each on its own.
import { paths } from "../../generated/paths.js";
import type { Family, MvpnRoute } from "../../runtime/bgp/model.js";
import type { Path } from "../../runtime/codegen/path.js";
import type { RestconfClient } from "../../runtime/restconf/client/client.js";
import { FAMILIES, ROUTE_LIST, ROUTES_MEMBER, TABLE_KEYS } from "../../runtime/rib/locations.js";
import { objectsAt } from "../../runtime/rib/settings.js";
import type { JsonObject } from "../../runtime/yang/data.js";
import type { RoutesOptions, TableName } from "../flags/routes.js";
import { chosen, peerIdOf } from "./session.js";

export interface RouteRow {
  readonly rib: string;
  readonly table: TableName;
  readonly peer?: string;
  readonly family: Family;
  readonly route: MvpnRoute;
}

interface Place extends Pick<RouteRow, "rib" | "peer"> {
  pathOf(family: Family): Path<JsonObject>;
}

/** Deep enough for the ids of instances and peers, and short of any route. */
const OUTLINE_DEPTH = 5;

/** Undefined when the server shows no RIB at all. */
export async function fetchRoutes(
  client: RestconfClient,
  table: TableName,
  options: RoutesOptions,
): Promise<RouteRow[] | undefined> {
  const isApplication = table === "application-rib";
  const places = await (isApplication ? applicationPlaces(client, options) : instancePlaces(client, table, options));
  if (!places) return undefined;
  const rows: RouteRow[] = [];
  for (const place of places) {
    for (const family of options.family ? [options.family] : FAMILIES) {
      const content = isApplication ? "config" : "nonconfig";
      const entry = await client.get(place.pathOf(family), { content, lenient: true });
      for (const route of objectsAt(entry ?? {}, ROUTES_MEMBER[family], ROUTE_LIST) as MvpnRoute[]) {
        rows.push({ rib: place.rib, table, peer: place.peer, family, route });
      }
    }
  }
  return rows;
}

async function applicationPlaces(client: RestconfClient, options: RoutesOptions): Promise<Place[] | undefined> {
  const outline = { content: "config", depth: 3, lenient: true } as const;
  // OpenDaylight is slow to list all its configuration, so a RIB that is named is asked for alone.
  const named =
    options.rib !== undefined &&
    (await client.get(paths.child("bgp-rib:application-rib", { id: options.rib }), outline));
  const ribs = named ? [named] : await client.get(paths.child("bgp-rib:application-rib"), outline);
  if (!ribs) return undefined;
  return chosen("application RIB", idsOf(ribs, "id"), options.rib).map((id) => ({
    rib: id,
    pathOf: (family) => paths.child("bgp-rib:application-rib", { id }).child("tables", TABLE_KEYS[family]),
  }));
}

async function instancePlaces(
  client: RestconfClient,
  table: Exclude<TableName, "application-rib">,
  options: RoutesOptions,
): Promise<Place[] | undefined> {
  const root = paths.child("bgp-rib:bgp-rib");
  const outline = await client.get(root, { content: "nonconfig", depth: OUTLINE_DEPTH, lenient: true });
  if (!outline?.rib) return undefined;
  const ids = chosen("BGP instance", idsOf(outline.rib, "id"), options.rib);
  if (table === "loc-rib") {
    return ids.map((id) => ({
      rib: id,
      pathOf: (family) => root.child("rib", { id }).child(table).child("tables", TABLE_KEYS[family]),
    }));
  }
  const peers = outline.rib.flatMap(({ id = "", peer = [] }) =>
    ids.includes(id) ? idsOf(peer, "peer-id").map((peerId) => ({ id, "peer-id": peerId })) : [],
  );
  const peerIds = chosen("peer in session", idsOf(peers, "peer-id"), options.peer && peerIdOf(options.peer));
  return peers
    .filter((keys) => peerIds.includes(keys["peer-id"]))
    .map((keys) => ({
      rib: keys.id,
      peer: keys["peer-id"],
      pathOf: (family) => root.child("rib", keys).child("peer", keys).child(table).child("tables", TABLE_KEYS[family]),
    }));
}

function idsOf(entries: readonly JsonObject[], key: string): string[] {
  return entries.map((entry) => entry[key]).filter((id) => typeof id === "string");
}
