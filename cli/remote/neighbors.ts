// Puts together what the configuration and the operational tree say of each neighbor.
import { paths } from "../../generated/paths.js";
import type { RestconfClient } from "../../runtime/restconf/client/client.js";
import { bgpProtocols, isApplicationPeer, objectsAt } from "../../runtime/rib/settings.js";
import type { JsonObject } from "../../runtime/yang/data.js";

export interface PeerRow {
  readonly rib: string;
  readonly address: string;
  /** The session's state in capitals, or APPLICATION. */
  readonly state?: string;
  readonly peerId?: string;
  readonly peerAs?: number;
  readonly uptimeSeconds?: number;
  readonly routes: Readonly<Record<"received" | "installed" | "sent", number | undefined>>;
  /** By message type. */
  readonly messages: Readonly<Record<"received" | "sent", Readonly<Record<string, number>>>>;
  readonly idleReason?: string;
  readonly lastError?: JsonObject;
}

interface Neighbor {
  readonly rib: string;
  readonly address: string;
  config: JsonObject;
  nonconfig: JsonObject;
}

const ROOT = "openconfig-network-instance:network-instances";
const TICKS_A_SECOND = 100;

/** Undefined when the server has no network instance. */
export async function fetchPeers(client: RestconfClient): Promise<{ ribs: string[]; rows: PeerRow[] } | undefined> {
  const ribs = new Set<string>();
  const neighbors = new Map<string, Neighbor>();
  // Draft URLs cannot give both at once.
  for (const content of ["config", "nonconfig"] as const) {
    const tree = await client.get(paths.child(ROOT), { content, lenient: true });
    for (const { name: rib, bgp } of bgpProtocols({ [ROOT]: tree })) {
      ribs.add(rib);
      for (const entry of objectsAt(bgp, "neighbors", "neighbor")) {
        const address = String(entry["neighbor-address"]);
        const key = JSON.stringify([rib, address]);
        neighbors.set(key, { rib, address, config: {}, nonconfig: {}, ...neighbors.get(key), [content]: entry });
      }
    }
  }
  return ribs.size > 0 ? { ribs: [...ribs], rows: Array.from(neighbors.values(), rowOf) } : undefined;
}

function rowOf({ rib, address, config, nonconfig }: Neighbor): PeerRow {
  const [state = {}] = objectsAt(nonconfig, "state");
  const prefixes = objectsAt(nonconfig, "afi-safis", "afi-safi", "state", "prefixes");
  const uptime = total(objectsAt(nonconfig, "timers", "state"), "uptime");
  return {
    rib,
    address,
    state: isApplicationPeer(config) ? "APPLICATION" : textOf(state["session-state"]),
    peerId: textOf(state["yangcast-speaker:peer-id"]),
    peerAs: total([state], "peer-as") ?? total(objectsAt(config, "config"), "peer-as"),
    uptimeSeconds: uptime === undefined ? undefined : Math.floor(uptime / TICKS_A_SECOND),
    routes: {
      received: total(prefixes, "received"),
      installed: total(prefixes, "installed"),
      sent: total(prefixes, "sent"),
    },
    messages: { received: messageCounts(state, "received"), sent: messageCounts(state, "sent") },
    idleReason: textOf(state["yangcast-speaker:idle-reason"]),
    lastError: objectsAt(state, "yangcast-speaker:last-error")[0],
  };
}

function messageCounts(state: JsonObject, direction: string): Record<string, number> {
  const counts = Object.entries(objectsAt(state, "messages", direction)[0] ?? {});
  return Object.fromEntries(counts.map(([type, count]) => [type.replace(/^.*:/, ""), Number(count)]));
}

/** Undefined when none of the objects has the counter. */
function total(objects: readonly JsonObject[], member: string): number | undefined {
  const counts = objects.map((object) => Number(object[member])).filter(Number.isFinite);
  return counts.length > 0 ? counts.reduce((sum, count) => sum + count) : undefined;
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}
