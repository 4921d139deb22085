import type { Family } from "../bgp/model.js";
import { hasContent } from "../restconf/server/data/find.js";
import type { RibInstance } from "../rib/instance.js";
import { ROUTE_LIST, ROUTES_MEMBER, TABLE_KEYS } from "../rib/locations.js";
import type { RibPeer } from "../rib/peer.js";
import type { RouteTable } from "../rib/route-table.js";
import type { JsonObject } from "../yang/data.js";
import { RouteList } from "./route-list.js";

/** The value of `bgp-rib:bgp-rib`. No route is built until it is read. */
export function ribState(instances: readonly RibInstance[]): JsonObject {
  return listed("rib", instances.map(instanceState));
}

function instanceState(instance: RibInstance): JsonObject {
  const tables = instance.families.map((family) => tableState(family, instance.locRib(family), true));
  return { id: instance.id, ...listed("peer", instance.peers().map(peerState)), "loc-rib": listed("tables", tables) };
}

function peerState(peer: RibPeer): JsonObject {
  const rib = (name: "adjRibIn" | "effectiveRibIn" | "adjRibOut"): JsonObject => {
    const isUpToDate = (family: Family): boolean => name === "adjRibOut" || peer.isUpToDate(family);
    const tables = peer.families.map((family) => tableState(family, peer[name](family), isUpToDate(family)));
    return listed("tables", tables);
  };
  return {
    "peer-id": peer.id,
    "peer-role": peer.role,
    ...listed("supported-tables", peer.supportedTables),
    "adj-rib-in": rib("adjRibIn"),
    "effective-rib-in": rib("effectiveRibIn"),
    "adj-rib-out": rib("adjRibOut"),
  };
}

function tableState(family: Family, table: RouteTable, uptodate: boolean): JsonObject {
  const routes = listed(ROUTE_LIST, new RouteList(table));
  return { ...TABLE_KEYS[family], attributes: { uptodate }, [ROUTES_MEMBER[family]]: routes };
}

/** A list with no entries is left out. */
function listed(member: string, entries: Iterable<object>): JsonObject {
  return hasContent(entries) ? { [member]: entries } : {};
}
