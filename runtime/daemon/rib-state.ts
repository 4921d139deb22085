import { FAMILY } from "../bgp/families.js";
import type { RouteFamily } from "../bgp/model.js";
import { hasContent } from "../restconf/server/data/find.js";
import type { AnyFamilyInstance } from "../rib/instance.js";
import type { AnyFamilyPeer } from "../rib/peer.js";
import type { JsonObject } from "../yang/data.js";
import type { DataPath } from "../yang/paths.js";
import { RouteList, type Routes } from "./route-list.js";

/** The value of `bgp-rib:bgp-rib`. No route is built until it is read. `target` is what will be read of it. */
export function ribState(instances: readonly AnyFamilyInstance[], target: DataPath): JsonObject {
  const state = new RibState(target.at(-1)?.node.qualifiedName);
  const ribs = instances.map((instance) => state.instance(instance));
  return listed("rib", ribs);
}

class RibState {
  constructor(private readonly targetName: string | undefined) {}

  instance(instance: AnyFamilyInstance): JsonObject {
    const tables = instance.allFamilies.map((family) => this.table(family, instance.locRib(family), true));
    const peers = instance.peers().map((peer) => this.peer(peer));
    return { id: instance.id, ...listed("peer", peers), "loc-rib": listed("tables", tables) };
  }

  private peer(peer: AnyFamilyPeer): JsonObject {
    const rib = (name: "adjRibIn" | "effectiveRibIn" | "adjRibOut"): JsonObject => {
      const isUpToDate = (family: RouteFamily): boolean => name === "adjRibOut" || peer.isUpToDate(family);
      const tables = peer.allFamilies.map((family) => this.table(family, peer[name](family), isUpToDate(family)));
      return listed("tables", tables);
    };
    return {
      "peer-id": peer.id,
      "peer-role": peer.role,
      ...listed("supported-tables", peer.allSupportedTables),
      "adj-rib-in": rib("adjRibIn"),
      "effective-rib-in": rib("effectiveRibIn"),
      "adj-rib-out": rib("adjRibOut"),
    };
  }

  /** As in OpenDaylight, an empty table shows no container for its routes. Asked for by name, that is still there. */
  private table(family: RouteFamily, routes: Routes, uptodate: boolean): JsonObject {
    const { tableKeys, container, list } = FAMILY[family];
    const isShown = routes.size > 0 || this.targetName === container;
    return {
      ...tableKeys,
      attributes: { uptodate },
      ...(isShown && { [container]: listed(list, new RouteList(routes)) }),
    };
  }
}

/** A list with no entries is left out. */
function listed(member: string, entries: Iterable<object>): JsonObject {
  return hasContent(entries) ? { [member]: entries } : {};
}
